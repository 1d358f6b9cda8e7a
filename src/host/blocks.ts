import { readSync } from 'node:fs';

/** Small enough that a block's text dies young, outside V8's space for large objects. */
const BLOCK_BYTES = 32 * 1024;
const MAX_RECORD_BYTES = 16 * 2 ** 20;

/** Reads from a position in a file, and returns the count of bytes. Only procfs gives a short one before the end. */
export type ReadAt = (into: Buffer, position: number) => number;

/**
 * Blocks that end with `separator`, so that no record is split; only the last can lack it. Each is valid until the next
 * is asked for. No byte is read twice, because procfs would write its table anew.
 */
export function* readBlocks(readAt: ReadAt, separator: string, maxRecordBytes = MAX_RECORD_BYTES): Generator<Buffer> {
  let buffer = Buffer.allocUnsafe(BLOCK_BYTES);
  let [length, position] = [0, 0];
  for (let count = readAt(buffer, 0); count > 0; count = readAt(buffer.subarray(length), position)) {
    length += count;
    position += count;
    const lastSeparator = buffer.subarray(0, length).lastIndexOf(separator);
    if (lastSeparator >= 0) {
      const end = lastSeparator + separator.length;
      yield buffer.subarray(0, end);
      length = buffer.copy(buffer, 0, end, length);
    } else if (length >= maxRecordBytes) {
      throw new Error(`a record is larger than the limit of ${maxRecordBytes} bytes`);
    } else if (length === buffer.length) {
      buffer = Buffer.concat([buffer], 2 * length);
    }
  }
  if (length > 0) yield buffer.subarray(0, length);
}

/** Throws where the file ends too soon, or a damaged one gives an absurd length. */
export function readExactly(readAt: ReadAt, position: number, length: number): Buffer {
  if (length > 4 * MAX_RECORD_BYTES)
    throw new Error(`a record is larger than the limit of ${4 * MAX_RECORD_BYTES} bytes`);
  const bytes = Buffer.allocUnsafe(length);
  if (readAt(bytes, position) < length) throw new Error('the file is cut off');
  return bytes;
}

export function readerOf(descriptor: number): ReadAt {
  return (into, position) => readSync(descriptor, into, 0, into.length, position);
}
