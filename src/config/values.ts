// Text to values, for flags and configuration files. Each parser throws an error that says what it expected.
import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';

const MILLIS_PER_UNIT: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
const DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)(ns|us|µs|ms|s|m|h|d)/gy;

/** Node's timers fire at once when asked to wait for longer than 2^31 - 1 ms. */
const MAX_DURATION_DAYS = 24;

export function parseSwitch(text: string): boolean {
  if (/^(true|t|yes|on|1)$/i.test(text)) return true;
  if (/^(false|f|no|off|0)$/i.test(text)) return false;
  throw new Error(`expected true or false, got ${quote(text)}`);
}

export function parseInteger(text: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new Error(`expected a whole number ${range}, got ${quote(text)}`);
}

/** Go's spelling: `500ms`, `1m30s`. */
export function parseDurationMillis(text: string, minMillis = 0): number {
  let millis = 0;
  let parsedLength = 0;
  for (const [part, amount, unit = ''] of text.matchAll(DURATION_PART)) {
    millis += Number(amount) * (MILLIS_PER_UNIT[unit] ?? NaN);
    parsedLength += part.length;
  }
  if (text !== '0' && (text === '' || parsedLength < text.length)) {
    throw new Error(`expected a duration such as 500ms, 10s or 1m30s, got ${quote(text)}`);
  }
  if (millis < minMillis || millis > MAX_DURATION_DAYS * 86_400_000) {
    throw new Error(`expected a duration from ${minMillis}ms to ${MAX_DURATION_DAYS}d, got ${quote(text)}`);
  }
  return millis;
}

/** `4096`, `64MiB`, `1GB`. As in Prometheus's own flags, every unit is a power of 1,024. */
export function parseSizeBytes(text: string): number {
  const [, amount, prefix = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text) ?? [];
  if (amount === undefined) throw new Error(`expected a size such as 512KiB or 64MiB, got ${quote(text)}`);
  return Math.round(Number(amount) * 1024 ** (prefix === '' ? 0 : 'KMGT'.indexOf(prefix.toUpperCase()) + 1));
}

export function parseChoice<Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text);
  if (choice !== undefined) return choice;
  throw new Error(`expected one of ${choices.join(', ')}, got ${quote(text)}${suggestion(text, choices)}`);
}
