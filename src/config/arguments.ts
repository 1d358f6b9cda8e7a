import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import type { Flag } from './flag.js';
import { flagsByName, type Occurrence } from './settings.js';
import { UsageError } from './usage-error.js';

/** Reads `--name=value`, `--name value`, and for switches `--name` and `--no-name`. */
export function parseArguments(args: readonly string[], flags: readonly Flag[]): Occurrence[] {
  const known = flagsByName(flags);
  const occurrences: Occurrence[] = [];
  const remaining = [...args];
  for (let argument = remaining.shift(); argument !== undefined; argument = remaining.shift()) {
    const [, dashes, name = '', attached] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (dashes === undefined) throw new UsageError(`unexpected argument ${quote(argument)}; see --help`);
    const origin = `--${name}`;
    const negated = name.startsWith('no-') ? known.get(name.slice('no-'.length)) : undefined;
    const flag = known.get(name);
    if (flag !== undefined) {
      const text = attached ?? (flag.kind === 'switch' ? 'true' : takeValue(remaining, origin));
      occurrences.push({ flag, text, origin });
    } else if (negated?.kind === 'switch') {
      if (attached !== undefined) throw new UsageError(`${origin} takes no value`);
      occurrences.push({ flag: negated, text: 'false', origin });
    } else {
      throw new UsageError(`unknown flag ${dashes}${name}${suggestion(name, spellings(known), '--')}`);
    }
  }
  return occurrences;
}

function takeValue(remaining: string[], origin: string): string {
  const value = remaining.shift();
  if (value === undefined || value.startsWith('--')) throw new UsageError(`${origin} needs a value`);
  return value;
}

function spellings(known: ReadonlyMap<string, Flag>): string[] {
  return [...known].flatMap(([name, { kind }]) => (kind === 'switch' ? [name, `no-${name}`] : [name]));
}
