import type { Flag } from './flag.js';
import { blaming } from './usage-error.js';

/** One value for a flag, and where it was written: `--log.level`, `SYSINFO_EXPORTER_LOG_LEVEL`, `a.yml:3: log.level`. */
export interface Occurrence {
  readonly flag: Flag;
  readonly text: string;
  readonly origin: string;
  readonly isFromFile?: boolean;
}

/** The parsed value of every flag. */
export class Settings {
  private readonly values = new Map<Flag, unknown>();
  private readonly given = new Set<Flag>();
  private readonly givenOutsideFile = new Set<Flag>();

  /** Takes the sources in order of precedence. Overridden values are checked too, so that no mistake lies in wait. */
  constructor(...sources: readonly (readonly Occurrence[])[]) {
    for (const occurrences of sources.toReversed()) {
      const itemsByFlag = new Map<Flag, unknown[]>();
      for (const { flag, text, origin, isFromFile } of occurrences) {
        if (isFromFile !== true) this.givenOutsideFile.add(flag);
        const items = itemsByFlag.get(flag) ?? [];
        items.push(blaming(origin, () => flag.parseItem(text)));
        itemsByFlag.set(flag, items);
      }
      for (const [flag, items] of itemsByFlag) {
        this.values.set(flag, flag.combine(items));
        this.given.add(flag);
      }
    }
  }

  get<Value>(flag: Flag<Value>): Value {
    if (!this.values.has(flag)) this.values.set(flag, flag.combine(flag.defaults.map((text) => flag.parseItem(text))));
    return this.values.get(flag) as Value;
  }

  /** False where the value is the default because nothing was said. */
  isGiven(flag: Flag): boolean {
    return this.given.has(flag);
  }

  /** For standard variables such as `OTEL_*`, which also win over the config file. */
  isOnlyInConfigFile(flag: Flag): boolean {
    return this.given.has(flag) && !this.givenOutsideFile.has(flag);
  }
}

/** Flags by every name that they answer to. */
export function flagsByName(flags: readonly Flag[]): ReadonlyMap<string, Flag> {
  return new Map(flags.flatMap((flag) => [flag.name, ...(flag.aliases ?? [])].map((name) => [name, flag] as const)));
}
