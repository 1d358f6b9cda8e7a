// Databases and libraries of several megabytes, read piece by piece so that they never lie in memory whole.
import { closeSync, openSync } from 'node:fs';
import { bytesToText } from '../text/bytes.js';
import { readBlocks, readerOf, type ReadAt } from './blocks.js';
import { describeError, meansAbsent } from './errors.js';
import type { Host } from './host.js';
import { ownMounts } from './own-mounts.js';
import { READ_FLAGS, TooLargeError } from './read.js';
import { DEFAULT_ROOTS, locate } from './roots.js';

const MAX_SCANNED_BYTES = 256 * 2 ** 20;

export interface LargeFile {
  readonly path: string;
  /** What the path starts from: the host's root unless this says otherwise. */
  readonly rootfs?: string;
}

/** Not for /proc and /sys. Undefined where the file is absent, or where `use` throws, which is also a fault. */
export async function withLargeFile<T>(
  host: Host,
  { path, rootfs = host.roots.rootfs }: LargeFile,
  use: (readAt: ReadAt) => Promise<T>,
): Promise<T | undefined> {
  try {
    const descriptor = openSync(locate({ ...DEFAULT_ROOTS, rootfs }, path, ownMounts().remoteMountPoints), READ_FLAGS);
    try {
      return await use(readerOf(descriptor));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (!meansAbsent(error)) host.fault(path, describeError(error));
    return undefined;
  }
}

/** Hands over a file as `readBlocks` does. True where it was read whole. */
export async function scanBytes(
  host: Host,
  file: LargeFile,
  separator: string,
  visit: (block: Buffer) => void,
): Promise<boolean> {
  const isWhole = await withLargeFile(host, file, async (readAt) => {
    let scannedBytes = 0;
    for (const block of readBlocks(readAt, separator)) {
      scannedBytes += block.length;
      if (scannedBytes > MAX_SCANNED_BYTES) throw new TooLargeError(MAX_SCANNED_BYTES);
      visit(block);
      await host.pause();
    }
    return true;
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
