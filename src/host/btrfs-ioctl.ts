// Two queries of linux/btrfs.h. They need no privilege, change nothing, and take no lock on kernels that have devinfo.
import { closeSync, constants, openSync } from 'node:fs';
import { endianness } from 'node:os';
import { bytesToText } from '../text/bytes.js';
import { libcBinding } from './libc.js';
import { READ_FLAGS } from './read.js';
import { nativePath } from './roots.js';

export interface BtrfsMember {
  readonly id: number;
  readonly uuid: string;
  /** Empty for a missing device. */
  readonly path: string;
  readonly sizeBytes: number;
  readonly allocatedBytes: number;
}

/** PowerPC and MIPS have another bit for the direction "read". */
const BTRFS_IOC_FS_INFO = /^(?:ppc|mips)/.test(process.arch) ? 0x4400941f : 0x8400941f;
const BTRFS_IOC_DEV_INFO = 0xd000941e;
const FS_INFO = { bytes: 1024, uuidAt: 16 };
const DEV_INFO = { bytes: 4096, uuidAt: 8, allocatedAt: 24, sizeAt: 32, pathAt: 3072 };

type Ioctl = (descriptor: number, request: number, pointerType: 'void *', struct: Buffer) => number;
const bindIoctl = libcBinding((library) => library.func('int ioctl(int, unsigned long, ...)') as Ioctl);

function uuidAt(struct: Buffer, offset: number): string {
  return struct.toString('hex', offset, offset + 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function numberAt(struct: Buffer, offset: number): number {
  return Number(endianness() === 'LE' ? struct.readBigUInt64LE(offset) : struct.readBigUInt64BE(offset));
}

export function decodeBtrfsMember(struct: Buffer): BtrfsMember {
  return {
    id: numberAt(struct, 0),
    uuid: uuidAt(struct, DEV_INFO.uuidAt),
    path: bytesToText(struct.subarray(DEV_INFO.pathAt)).split('\0', 1)[0] ?? '',
    sizeBytes: numberAt(struct, DEV_INFO.sizeAt),
    allocatedBytes: numberAt(struct, DEV_INFO.allocatedAt),
  };
}

/** None where libc cannot be called, or `folder` cannot be opened or is not on the filesystem with this UUID. */
export function queryBtrfsMembers(folder: string, uuid: string, ids: readonly number[]): BtrfsMember[] {
  const ioctl = bindIoctl();
  if (ioctl === undefined) return [];
  const query = (descriptor: number): BtrfsMember[] => {
    const info = Buffer.alloc(FS_INFO.bytes);
    if (ioctl(descriptor, BTRFS_IOC_FS_INFO, 'void *', info) !== 0 || uuidAt(info, FS_INFO.uuidAt) !== uuid) return [];
    return ids.flatMap((id) => {
      const struct = Buffer.alloc(DEV_INFO.bytes);
      struct.set(new Uint8Array(BigUint64Array.of(BigInt(id)).buffer));
      return ioctl(descriptor, BTRFS_IOC_DEV_INFO, 'void *', struct) === 0 ? decodeBtrfsMember(struct) : [];
    });
  };
  try {
    const descriptor = openSync(nativePath(folder), READ_FLAGS | constants.O_DIRECTORY);
    const members = query(descriptor);
    closeSync(descriptor);
    return members;
  } catch {
    return [];
  }
}
