import type { Host } from '../../host/host.js';
import { readDisks, type Disk } from './block-devices.js';
import { readMountBackings } from './storage-stack.js';
import { readSwapAreas } from '../memory/swaps.js';

/** Alignment and the tables themselves leave gaps of a little over 1 MiB, in which no partition would fit. */
const MIN_GAP_BYTES = 2 * 2 ** 20;

/**
 * The space on a disk that nothing has been given. Undefined for a virtual device without partitions, and for a disk
 * that seems idle where udev is not there to say whether it holds anything.
 */
export async function readUnallocatedBytes(host: Host, disk: Disk): Promise<number | undefined> {
  if (disk.partitions.length === 0 && disk.kind !== 'disk') return undefined;
  // The kernel may also show partitions on a disk that is a RAID member or a multipath path as a whole.
  if (disk.isHeld) return 0;
  if (disk.partitions.length > 0) return bytesInGaps(disk);
  if (disk.hasSignature === true || (await isMountedOrSwap(host, disk))) return 0;
  return disk.hasSignature === undefined ? undefined : disk.sizeBytes;
}

async function isMountedOrSwap(host: Host, { name }: Disk): Promise<boolean> {
  return (
    readMountBackings(host, await readDisks(host)).some(({ device }) => device === name) ||
    readSwapAreas(host).some(({ path }) => path === `/dev/${name}`)
  );
}

/**
 * The kernel shows an MBR extended partition as a stub of a sector or two, so the room left in it is a gap like any
 * other. Partitions may overlap, as BSD slices do.
 */
function bytesInGaps({ partitions, sizeBytes: diskBytes }: Disk): number | undefined {
  const extents = [...partitions, { startBytes: diskBytes, sizeBytes: 0 }];
  let [totalBytes, reachedBytes] = [0, 0];
  for (const { startBytes, sizeBytes } of extents.sort((a, b) => (a.startBytes ?? 0) - (b.startBytes ?? 0))) {
    if (startBytes === undefined || sizeBytes === undefined) return undefined;
    if (startBytes - reachedBytes >= MIN_GAP_BYTES) totalBytes += startBytes - reachedBytes;
    reachedBytes = Math.max(reachedBytes, startBytes + sizeBytes);
  }
  return totalBytes;
}
