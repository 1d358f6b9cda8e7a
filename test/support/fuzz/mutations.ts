// Seeded damage to valid input.

/** Gives a whole number below `bound`. */
export type Random = (bound: number) => number;

/** A linear congruential generator, of which only the high bits are used. */
export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  return (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export interface Mutation {
  readonly kind: string;
  readonly bytes: Buffer;
  /** True where no digit was added or changed, so that a new zero cannot have come from the input. */
  readonly onlyLoses: boolean;
}

/** Long enough that a parser whose time grows with the square of a line needs seconds. */
const LONG_LENGTH = 70_000;

const NUMBERS = ['-1', '-0', '4294967296', '18446744073709551615', '9'.repeat(40), '9'.repeat(400), '1e999', '0x7f'];
const WORDS = ['x', 'NaN', 'Infinity', '-', '.', '__proto__', 'constructor', '"', '\\', '\xc0\x87', '\xed\xa0\xbd'];
const MARKS = '\0\t\n\r "#\'()*,-/:=[\\]{}\xe9\xff';

const pick = <T>(items: ArrayLike<T>, random: Random) => items[random(items.length)] as T;

/** Each works on text with one character for each byte. */
type Damage = (text: string, random: Random) => string;

function replacing(pattern: RegExp, replace: (found: string, random: Random) => string): Damage {
  return (text, random) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const { index, 0: found } = pick(matches, random);
    return text.slice(0, index) + replace(found, random) + text.slice(index + found.length);
  };
}

const [BYTE, DIGITS, WORD, LINE] = [/./gs, /\d+/g, /\w+/g, /[^\n]+\n?/g];
const stretched = (text: string) => text.repeat(Math.ceil(LONG_LENGTH / text.length));

const LOSSES: Record<string, Damage> = {
  emptied: () => '',
  'cut off': (text, random) => text.slice(0, random(text.length)),
  'line dropped': replacing(LINE, () => ''),
  'number replaced by a word': replacing(/(?<![\w.])\d[\d.]*(?!\w)/g, (_, random) => pick(WORDS, random)),
};

const CHANGES: Record<string, Damage> = {
  'bit flipped': replacing(BYTE, (byte, random) => String.fromCharCode(byte.charCodeAt(0) ^ (1 << random(8)))),
  'mark inserted': replacing(BYTE, (byte, random) => pick(MARKS, random) + byte),
  'odd number': replacing(DIGITS, (_, random) => pick(NUMBERS, random)),
  'odd word': replacing(WORD, (_, random) => pick(['', ...WORDS], random)),
  'line doubled': replacing(LINE, (line) => line + line),
  'lines swapped': replacing(/^[^\n]+\n[^\n]+\n/gm, (pair) => pair.replace(/^([^\n]+\n)([^]*)/, '$2$1')),
  'byte stretched': replacing(BYTE, stretched),
  'mark stretched': replacing(BYTE, (byte, random) => stretched(pick(MARKS, random)) + byte),
  'piece stretched': replacing(/\w+\W*/g, stretched),
};

const DAMAGES = Object.entries({ ...LOSSES, ...CHANGES });

export function mutate(valid: Buffer, random: Random): Mutation {
  const [kind, damage] = pick(DAMAGES, random);
  return { kind, bytes: Buffer.from(damage(valid.toString('latin1'), random), 'latin1'), onlyLoses: kind in LOSSES };
}

/** What was done, and the place where it starts. */
export function describeMutation(valid: Buffer, { kind, bytes }: Mutation): string {
  const at = [...valid, -1].findIndex((byte, index) => byte !== bytes[index]);
  return `${kind} at byte ${at}: ${JSON.stringify(bytes.toString('latin1', Math.max(0, at - 20), at + 20))}`;
}
