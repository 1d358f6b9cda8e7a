import { patternFlag, type Flag } from './flag.js';
import type { Settings } from './settings.js';
import { UsageError } from './usage-error.js';

/** A pair of flags, `PREFIX-include` and `PREFIX-exclude`. */
export interface NameFilter {
  readonly flags: readonly Flag[];
  /** The test for names to keep. Throws `UsageError` when both flags are given and may not be. */
  resolve(settings: Settings): (name: string) => boolean;
}

interface NameFilterOptions {
  /** Excluded unless the operator gives either flag. */
  readonly exclude?: string;
  readonly excludeAliases?: readonly string[];
  readonly includeAliases?: readonly string[];
  /** Lets both be given: a name must then match the one and not the other. */
  readonly combinable?: boolean;
}

export function nameFilter(prefix: string, things: string, options: NameFilterOptions = {}): NameFilter {
  const includeFlag = patternFlag(`${prefix}-include`, `Report only the ${things} that match.`, '', {
    aliases: options.includeAliases,
  });
  const excludeFlag = patternFlag(`${prefix}-exclude`, `Leave out the ${things} that match.`, options.exclude, {
    aliases: options.excludeAliases,
  });
  return {
    flags: [includeFlag, excludeFlag],
    resolve(settings) {
      const include = settings.get(includeFlag);
      const exclude = include === undefined || settings.isGiven(excludeFlag) ? settings.get(excludeFlag) : undefined;
      if (include !== undefined && exclude !== undefined && options.combinable !== true) {
        throw new UsageError(`--${includeFlag.name} and --${excludeFlag.name} cannot be used together`);
      }
      return (name) => include?.test(name) !== false && exclude?.test(name) !== true;
    },
  };
}
