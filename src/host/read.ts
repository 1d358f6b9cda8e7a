// Reading a file to its end. Sizes from stat are no guide: procfs says 0, sysfs says one page.
import { closeSync, constants, fstatSync, open, openSync, read, readdirSync, readFileSync, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { bytesToText } from '../text/bytes.js';

/** A path for a system call: bytes where the name is not valid UTF-8. */
export type NativePath = string | Buffer;

export const MAX_HOST_FILE_BYTES = 64 * 2 ** 20;

/** Without O_NONBLOCK, opening a named pipe would wait for a writer. */
export const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

/** Node takes a number for `flag`, as it does in `open`. */
const AS_UTF8 = { encoding: 'utf8', flag: READ_FLAGS as unknown as string } as const;

/** Small enough to come from Buffer's pool, and enough for most files. */
const FIRST_BUFFER_BYTES = 2048;

const [openInThread, readInThread] = [promisify(open), promisify(read)];
const scratch = Buffer.allocUnsafeSlow(64 * 1024);

export class TooLargeError extends Error {
  constructor(maxBytes: number) {
    super(`larger than the limit of ${maxBytes} bytes`);
  }
}

/** For procfs and sysfs, whose files need no limit on their size. Node reads one in a single native call. */
export function readKernelFile(path: NativePath): string {
  const text = readFileSync(path, AS_UTF8);
  return text.includes('\ufffd') ? bytesToText(readBytes(path, MAX_HOST_FILE_BYTES)) : text;
}

/** It also works on a pipe. */
export function readBytes(path: NativePath, maxBytes: number, flags = READ_FLAGS): Buffer {
  const descriptor = openSync(path, flags);
  try {
    const chunks: Buffer[] = [];
    const isTooLarge = fstatSync(descriptor).size > maxBytes;
    for (let length = 0; length <= maxBytes && !isTooLarge;) {
      const count = readSync(descriptor, scratch);
      if (count === 0) return Buffer.concat(chunks, length);
      chunks.push(Buffer.from(scratch.subarray(0, count)));
      length += count;
    }
    throw new TooLargeError(maxBytes);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Up to `maxBytes`, with every call that can wait made on a pool thread. procfs ends a read at a whole record
 * (fs/seq_file.c), so a short read proves the end only of a file that `isOneRecord`.
 */
export async function readStartInThread(path: NativePath, maxBytes: number, isOneRecord = false): Promise<Buffer> {
  const descriptor = await openInThread(path, READ_FLAGS);
  try {
    let buffer = Buffer.allocUnsafe(Math.min(FIRST_BUFFER_BYTES, maxBytes));
    let length = 0;
    while (length < maxBytes) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(length * 4, maxBytes));
      const { bytesRead } = await readInThread(descriptor, buffer, length, buffer.length - length, null);
      length += bytesRead;
      if (bytesRead === 0 || (isOneRecord && length < buffer.length)) break;
    }
    return buffer.subarray(0, length);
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
