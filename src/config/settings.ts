import { groupBy } from '../facts/group-by.js';
import { fileStamp } from '../files/user-file.js';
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
  /** For each flag that is given, those of the source that wins. */
  private readonly occurrences = new Map<Flag, readonly Occurrence[]>();
  private asked: Set<Flag> | undefined;

  /** Takes the sources in order of precedence. Overridden values are checked too, so that no mistake lies in wait. */
  constructor(...sources: readonly (readonly Occurrence[])[]) {
    for (const source of sources.toReversed()) {
      for (const [flag, occurrences] of groupBy(source, (occurrence) => occurrence.flag)) {
        const items = occurrences.map(({ text, origin }) => blaming(origin, () => flag.parseItem(text)));
        this.values.set(flag, flag.combine(items));
        this.occurrences.set(flag, occurrences);
      }
    }
  }

  get<Value>(flag: Flag<Value>): Value {
    this.asked?.add(flag);
    if (!this.values.has(flag)) this.values.set(flag, flag.combine(flag.defaults.map((text) => flag.parseItem(text))));
    return this.values.get(flag) as Value;
  }

  /** False where the value is the default because nothing was said. */
  isGiven(flag: Flag): boolean {
    this.asked?.add(flag);
    return this.occurrences.has(flag);
  }

  /** For standard variables such as `OTEL_*`, which also win over the config file. */
  isOnlyInConfigFile(flag: Flag): boolean {
    return this.occurrences.get(flag)?.[0]?.isFromFile === true;
  }

  /** The value as it was written, or as the default would be. */
  textsOf(flag: Flag): readonly string[] {
    return this.occurrences.get(flag)?.map(({ text }) => text) ?? flag.defaults;
  }

  /** A copy that has `other`'s values for `flags`. */
  with(other: Settings, flags: readonly Flag[]): Settings {
    const kept = [...this.occurrences.values()].flat().filter(({ flag }) => !flags.includes(flag));
    return new Settings([...kept, ...flags.flatMap((flag) => other.occurrences.get(flag) ?? [])]);
  }

  /** What `make` made, and a test of whether other settings, and the files that they name, would make the same. */
  track<Made>(make: () => Made): { readonly made: Made; readonly isSameUnder: (other: Settings) => boolean } {
    const asked = (this.asked = new Set<Flag>());
    try {
      const made = make();
      const before = this.fingerprint(asked);
      return { made, isSameUnder: (other) => other.fingerprint(asked) === before };
    } finally {
      this.asked = undefined;
    }
  }

  private fingerprint(flags: Iterable<Flag>): string {
    const describe = (flag: Flag): unknown[] => {
      const texts = this.textsOf(flag);
      return [this.occurrences.has(flag), texts, flag.placeholder === 'FILE' && texts.map(fileStamp)];
    };
    return JSON.stringify(Array.from(flags, describe));
  }
}

/** Flags by every name that they answer to. */
export function flagsByName(flags: readonly Flag[]): ReadonlyMap<string, Flag> {
  return new Map(flags.flatMap((flag) => [flag.name, ...(flag.aliases ?? [])].map((name) => [name, flag] as const)));
}
