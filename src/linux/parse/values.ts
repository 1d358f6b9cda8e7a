// One field of kernel text to one value in base units. What is not a number is undefined, never 0 or NaN.

export type Convert<T> = (text: string) => T | undefined;

/** USER_HZ, the unit of CPU time in procfs. It is 100 on every architecture that Node.js runs on. */
export const TICKS_PER_SECOND = 100;

/** The kernel counts in sectors of this size, whatever the device's own is. */
export const SECTOR_BYTES = 512;

const DECIMAL = /^-?\d{1,40}(?:\.\d+)?$/;
const HEXADECIMAL = /^(?:0x)?[\da-f]{1,32}$/i;

/** Beyond 2^53, the nearest double. */
export function decimal(text: string | undefined): number | undefined {
  // Most of the kernel's counters stand at 0.
  if (text === '0') return 0;
  return text !== undefined && DECIMAL.test(text) ? Number(text) : undefined;
}

export function hexadecimal(text: string | undefined): number | undefined {
  return text !== undefined && HEXADECIMAL.test(text) ? parseInt(text, 16) : undefined;
}

export function times(factor: number): (text: string | undefined) => number | undefined {
  return (text) => {
    const value = decimal(text);
    return value === undefined ? undefined : value * factor;
  };
}

/** Dividing by 1000 gives 0.009 where multiplying by 0.001 gives 0.009000000000000001. */
function dividedBy(divisor: number): (text: string | undefined) => number | undefined {
  return (text) => {
    const value = decimal(text);
    return value === undefined ? undefined : value / divisor;
  };
}

export const sectors = times(SECTOR_BYTES);
export const kibibytes = times(1024);
export const ticks = dividedBy(TICKS_PER_SECOND);
export const millis = dividedBy(1e3);
export const micros = dividedBy(1e6);
export const nanos = dividedBy(1e9);

export function verbatim(text: string): string {
  return text;
}

export function nonEmpty(text: string | undefined): string | undefined {
  return text === '' ? undefined : text;
}

export function zeroOrOne(text: string): boolean | undefined {
  return text === '1' ? true : text === '0' ? false : undefined;
}

/** The choice in brackets: `mq-deadline` from `none [mq-deadline] kyber`. */
export function selectedChoice(text: string): string | undefined {
  return /\[([^[\]]*)\]/.exec(text)?.[1] ?? (/\s/.test(text) ? undefined : nonEmpty(text));
}
