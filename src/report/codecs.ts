// How a value is spelled in a record, and what it is in JSON.

/** The part of JSON Schema that values need. */
export type ValueSchema =
  | { readonly type: 'string'; readonly pattern?: string }
  | { readonly type: 'number'; readonly minimum?: number }
  | { readonly type: 'boolean' }
  | { readonly type: 'array'; readonly items: ValueSchema }
  | { readonly enum: readonly string[] }
  | { readonly anyOf: readonly ValueSchema[] };

export interface Codec<Value = unknown> {
  readonly schema: ValueSchema;
  /** What it takes, for the message about a bad record. Undefined where other text may stand, and is no fault. */
  readonly expected?: string;
  write(value: Value): string;
  /** The text is trimmed and not empty. Undefined where it is no such value. */
  read(text: string): Value | undefined;
}

const AMOUNT: ValueSchema = { type: 'number', minimum: 0 };

export const text: Codec<string> = { schema: { type: 'string' }, write: (value) => value, read: (value) => value };

export const keyword: Codec<string> = { ...text, read: (value) => value.toLowerCase() };

/** In capitals in a record, as SysInfo spells `PCI`. */
export const acronym: Codec<string> = { ...keyword, write: (value) => value.toUpperCase() };

export const paragraphs: Codec<string> = {
  ...text,
  write: (value) => value.replaceAll('\n', '\\n'),
  read: (value) => value.replaceAll('\\n', '\n'),
};

function numeric(pattern: RegExp, schema: ValueSchema): Codec<number> {
  const read = (value: string): number | undefined => (pattern.test(value) ? Number(value) : undefined);
  return { schema, expected: 'a number', write: String, read };
}

export const amount = numeric(/^\d{1,40}(\.\d+)?(e[+-]\d\d?)?$/, AMOUNT);
export const signed = numeric(/^-?\d{1,40}(\.\d+)?(e[+-]\d\d?)?$/, { type: 'number' });

export const yesOrNo: Codec<boolean> = {
  schema: { type: 'boolean' },
  write: (value) => (value ? 'yes' : 'no'),
  read: (value) => (/^(yes|true|1)$/i.test(value) ? true : /^(no|false|0)$/i.test(value) ? false : undefined),
};

export const oneOrZero: Codec<boolean> = { ...yesOrNo, write: (value) => (value ? '1' : '0') };

/** For a field in which SysInfo may put free text. */
export function loose<Value>(codec: Codec<Value>): Codec<Value> {
  return { ...codec, expected: undefined };
}

function list(joiner: string, splitter: RegExp): Codec<readonly string[]> {
  return {
    schema: { type: 'array', items: text.schema },
    write: (items) => items.join(joiner),
    read(value) {
      const items = value.split(splitter).map((item) => item.trim());
      return items.filter((item) => item !== '');
    },
  };
}

export const commas = list(',', /,/);
/** Written with commas, and read with spaces too. */
export const commasOrWords = list(',', /[\s,]/);
export const words = list(' ', /[\s,]/);

/** From each value to its spelling in a record, which is read in any case. */
export function choice<const Value extends string>(spellings: Readonly<Record<Value, string>>): Codec<Value> {
  const values = Object.keys(spellings) as Value[];
  return {
    schema: { enum: values },
    write: (value) => spellings[value],
    read: (spelling) => values.find((value) => spellings[value].toLowerCase() === spelling.toLowerCase()),
  };
}

/** A number, or the one word that stands for "no limit". */
export function orWord<const Word extends string>(codec: Codec<number>, word: Word): Codec<number | Word> {
  return {
    schema: { anyOf: [codec.schema, { enum: [word] }] },
    write: (value) => (typeof value === 'number' ? codec.write(value) : word),
    read: (value) => (value.toLowerCase() === word ? word : codec.read(value)),
  };
}

const PREFIXES = ['', 'K', 'M', 'G', 'T', 'P'];

/** Written with the largest prefix that loses nothing. A bare number is not read: its unit would be a guess. */
function quantity(base: number, unit: string, unitPattern: string, expected?: string): Codec<number> {
  const pattern = new RegExp(`^(\\d{1,21}(?:\\.\\d+)?) *([KMGTP]?)${unitPattern}$`, 'i');
  return {
    schema: AMOUNT,
    expected,
    write(value) {
      const power = PREFIXES.findLastIndex((_, index) => index === 0 || (value > 0 && value % base ** index === 0));
      return `${value / base ** power} ${PREFIXES[power] ?? ''}${unit}`;
    },
    read(value) {
      const [, digits, prefix = ''] = pattern.exec(value) ?? [];
      if (digits === undefined) return undefined;
      return Math.round(Number(digits) * base ** PREFIXES.indexOf(prefix.toUpperCase()));
    },
  };
}

export const size = quantity(1024, 'B', '(?:i?B|bytes?|(?<=[KMGTP]))', 'a size such as 64 KB');
export const frequency = quantity(1000, 'Hz', 'Hz');
export const bitRate = quantity(1000, 'b/s', '(?:b|bits?)(?:/s|/sec|ps)?');
