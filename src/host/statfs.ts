import { statfs, statfsSync, type StatsFs } from 'node:fs';
import { promisify } from 'node:util';
import { libcBinding, LONG_BYTES } from './libc.js';
import { ownMounts } from './own-mounts.js';
import type { NativePath } from './read.js';
import { isWithin, nativePath } from './roots.js';

export interface FilesystemUsage {
  readonly sizeBytes: number;
  readonly freeBytes: number;
  /** Free to users other than root. */
  readonly availableBytes: number;
  readonly inodes: number;
  readonly freeInodes: number;
}

const statfsInThread = promisify(statfs);

/** Room for `struct statvfs` in every C library. */
const STATVFS_BYTES = 256;

/** The struct starts with two longs, f_bsize and f_frsize. Its block counts are in units of the second. */
const statvfsFragmentBytes = libcBinding((library) => {
  const call = library.func(`int ${LONG_BYTES === 8 ? 'statvfs' : 'statvfs64'}(const void *path, void *result)`);
  const callInThread = promisify(call.async) as (path: Buffer, result: Buffer) => Promise<number>;
  return async (path: NativePath): Promise<number | undefined> => {
    const result = Buffer.alloc(STATVFS_BYTES);
    if ((await callInThread(Buffer.concat([Buffer.from(path), Buffer.of(0)]), result)) !== 0) return undefined;
    const longs = LONG_BYTES === 8 ? new BigUint64Array(result.buffer) : new Uint32Array(result.buffer);
    return Number(longs[1]) || undefined;
  };
});

/**
 * The kernel makes the fragment size equal to the block size unless the filesystem sets its own. These do not, and so
 * need no second call: ext2 to ext4, XFS, Btrfs, tmpfs, overlayfs and FAT.
 */
const MAGICS_WITHOUT_FRAGMENTS = new Set([0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x794c7630, 0x4d44]);

/** These answer from counters in memory, whatever state their disk is in. */
const TYPES_THAT_CANNOT_BLOCK = new Set(['ext2', 'ext3', 'ext4', 'tmpfs']);

/** Runs on a pool thread, and may never return. */
export async function measureInThread(path: NativePath): Promise<FilesystemUsage> {
  const stats = await statfsInThread(path);
  if (MAGICS_WITHOUT_FRAGMENTS.has(stats.type)) return usageOf(stats, stats.bsize);
  return usageOf(stats, (await statvfsFragmentBytes()?.(path)) ?? stats.bsize);
}

/** Spares the trip to a thread, which costs ten times the call. Undefined unless the call is known not to block. */
export function measureAtOnce(path: string): FilesystemUsage | undefined {
  const { typeByPoint, remoteMountPoints } = ownMounts();
  const type = typeByPoint.get(path) ?? '';
  if (type === 'autofs') throw new Error('not mounted here');
  if (!TYPES_THAT_CANNOT_BLOCK.has(type) || remoteMountPoints.some((point) => point === '/' || isWithin(path, point)))
    return undefined;
  const stats = statfsSync(nativePath(path));
  return usageOf(stats, stats.bsize);
}

function usageOf({ blocks, bfree, bavail, files, ffree }: StatsFs, unitBytes: number): FilesystemUsage {
  return {
    sizeBytes: blocks * unitBytes,
    freeBytes: bfree * unitBytes,
    availableBytes: bavail * unitBytes,
    inodes: files,
    freeInodes: ffree,
  };
}
