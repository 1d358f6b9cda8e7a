// Databases and libraries of several megabytes, read piece by piece so that they never lie in memory whole.
import { closeSync, openSync, readSync } from 'node:fs';
import { bytesToText } from '../text/bytes.js';
import { describeError, meansAbsent } from './errors.js';
import type { Host } from './host.js';
import { READ_FLAGS } from './read.js';
import { DEFAULT_ROOTS, locate } from './roots.js';

/** Small enough that a block's text dies young, outside V8's space for large objects. */
const BLOCK_BYTES = 32 * 1024;
const MAX_RECORD_BYTES = 16 * 2 ** 20;
const MAX_SCANNED_BYTES = 256 * 2 ** 20;

/** Fills `into` from a position in the file, and returns the count of bytes, which is short only at the end. */
export type ReadAt = (into: Buffer, position: number) => number;

export interface LargeFile {
  readonly path: string;
  /** What the path starts from: the host's root unless this says otherwise. */
  readonly rootfs?: string;
}

/** Not for /proc and /sys. Undefined where the file is absent, or where `use` throws, which is also a fault. */
export async function withLargeFile<T>(
  host: Host,
  { path, rootfs = host.rootfs }: LargeFile,
  use: (readAt: ReadAt) => Promise<T>,
): Promise<T | undefined> {
  try {
    const descriptor = openSync(locate({ ...DEFAULT_ROOTS, rootfs }, path), READ_FLAGS);
    try {
      return await use((into, position) => readSync(descriptor, into, 0, into.length, position));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (!meansAbsent(error)) host.fault(path, describeError(error));
    return undefined;
  }
}

/** Hands over a file in blocks that end with `separator`, so that no record is split. True where it was read whole. */
export async function scanBytes(
  host: Host,
  file: LargeFile,
  separator: string,
  visit: (block: Buffer) => void,
): Promise<boolean> {
  const isWhole = await withLargeFile(host, file, async (readAt) => {
    let buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    for (let position = 0; position <= MAX_SCANNED_BYTES;) {
      const length = readAt(buffer, position);
      if (length < buffer.length) {
        visit(buffer.subarray(0, length));
        return true;
      }
      const lastSeparator = buffer.lastIndexOf(separator);
      if (lastSeparator >= 0) {
        visit(buffer.subarray(0, lastSeparator + separator.length));
        position += lastSeparator + separator.length;
      } else if (buffer.length < MAX_RECORD_BYTES) {
        buffer = Buffer.allocUnsafe(buffer.length * 2);
      } else {
        throw new Error(`a record is larger than the limit of ${MAX_RECORD_BYTES} bytes`);
      }
      await host.pause();
    }
    throw new Error(`larger than the limit of ${MAX_SCANNED_BYTES} bytes`);
  });
  return isWhole ?? false;
}

/** `scanBytes`, one record at a time, as text without its separator. Pass what you keep of it through `detached`. */
export function scanRecords(
  host: Host,
  file: LargeFile,
  separator: string,
  visit: (record: string) => void,
): Promise<boolean> {
  return scanBytes(host, file, separator, (block) => {
    for (const record of bytesToText(block).split(separator)) if (record !== '') visit(record);
  });
}

/** A copy. V8 keeps a whole block of text alive for the sake of any slice of it. */
export function detached<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/** A text that changes when any of the files does. */
export function changeStamp(host: Host, ...paths: readonly string[]): string {
  const stats = paths.map((path) => host.stat(path));
  return stats.map((file) => file && `${file.ino} ${file.size} ${file.mtimeMs} ${file.ctimeMs}`).join();
}
