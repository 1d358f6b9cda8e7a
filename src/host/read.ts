// Reading a descriptor to its end. Sizes from stat are no guide: procfs says 0, sysfs says one page.
import { closeSync, constants, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { bytesToText } from '../text/bytes.js';
import type { NativePath } from './roots.js';

export const MAX_HOST_FILE_BYTES = 64 * 2 ** 20;

/** Without O_NONBLOCK, opening a named pipe would wait for a writer. */
export const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

/** For /proc/sys the kernel allocates and zeroes as much as it is asked for, so a value is first asked for in this size. */
const SHORT_VALUE_BYTES = 250;

const scratch = Buffer.allocUnsafeSlow(128 * 1024);

export class TooLargeError extends Error {
  constructor(maxBytes: number) {
    super(`larger than the limit of ${maxBytes} bytes`);
  }
}

/** Starts from offset 0, which makes the kernel produce the file anew on a descriptor that was read before. */
export function readText(descriptor: number, minFullReadBytes = 1): string {
  let length = 0;
  while (length < scratch.length) {
    const count = readSync(descriptor, scratch, length, scratch.length - length, length);
    length += count;
    if (count < minFullReadBytes && length < scratch.length) return bytesToText(scratch, length);
  }
  return bytesToText(readRest(descriptor, [Buffer.from(scratch)], MAX_HOST_FILE_BYTES, length));
}

/** sysfs and /proc/sys hand over a whole value in one read, so a short one needs no second read to find the end. */
export function readValue(descriptor: number): string {
  const length = readSync(descriptor, scratch, 0, SHORT_VALUE_BYTES, 0);
  return length < SHORT_VALUE_BYTES ? bytesToText(scratch, length) : readText(descriptor);
}

/** From the descriptor's own position, so that it also works on a pipe. */
export function readBytes(descriptor: number, maxBytes: number): Buffer {
  if (fstatSync(descriptor).size > maxBytes) throw new TooLargeError(maxBytes);
  return readRest(descriptor, [], maxBytes);
}

function readRest(descriptor: number, chunks: Buffer[], maxBytes: number, offset?: number): Buffer {
  for (let length = offset ?? 0; length <= maxBytes;) {
    const count = readSync(descriptor, scratch, 0, scratch.length, offset === undefined ? null : length);
    if (count === 0) return Buffer.concat(chunks, length);
    chunks.push(Buffer.from(scratch.subarray(0, count)));
    length += count;
  }
  throw new TooLargeError(maxBytes);
}

export function withOpenFile<T>(path: NativePath, use: (descriptor: number) => T, flags = READ_FLAGS): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Sorted. Decoding each name as bytes is slow, so it is done only where one is not valid UTF-8. */
export function listNames(folder: NativePath): string[] {
  const names = readdirSync(folder);
  const hasRawBytes = names.some((name) => name.includes('\ufffd'));
  return (hasRawBytes ? readdirSync(folder, 'buffer').map((name) => bytesToText(name)) : names).sort();
}
