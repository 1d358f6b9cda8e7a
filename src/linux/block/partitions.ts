import { groupBy } from '../../facts/group-by.js';
import type { Partition } from '../../facts/storage.js';
import type { Host } from '../../host/host.js';
import type { Disk } from './block-devices.js';
import { measureMount, readMounts } from '../fs/mounts.js';
import { readEach } from '../parse/read-each.js';
import { readSwapAreas } from '../memory/swaps.js';

/** The partitions of `disks`, with what uses each of them now. */
export async function readPartitions(
  host: Host,
  disks: readonly Disk[],
  statfsTimeoutMillis: number,
): Promise<Partition[]> {
  const layouts = disks.flatMap(({ partitions }) => partitions);
  if (layouts.length === 0) return [];
  const mounts = readMounts(host);
  const mountsByNumber = groupBy(mounts, ({ deviceNumber }) => deviceNumber);
  // Btrfs and FUSE mount under a device number of their own, and name the partition only as the source.
  const mountsBySource = groupBy(mounts, ({ source }) => source);
  const swapByPath = new Map(readSwapAreas(host).map((area) => [area.path, area]));

  return readEach(host, layouts, async ({ deviceNumber = '', ...layout }): Promise<Partition> => {
    const path = `/dev/${layout.name}`;
    const candidates = mountsByNumber.get(deviceNumber) ?? mountsBySource.get(path);
    const mount = candidates?.find(({ root }) => root === '/') ?? candidates?.[0];
    if (mount !== undefined) {
      const { usage } = await measureMount(host, mount, statfsTimeoutMillis);
      const usedBytes = usage && usage.sizeBytes - usage.freeBytes;
      return {
        ...layout,
        usage: 'filesystem',
        filesystemType: mount.type,
        mountPoint: mount.mountPoint,
        mountOptions: mount.mountOptions.join(),
        usedBytes,
      };
    }
    const swap = swapByPath.get(path);
    const unmounted = { ...layout, mountPoint: undefined, usedBytes: swap?.usedBytes };
    return swap === undefined ? unmounted : { ...unmounted, usage: 'swap', filesystemType: 'swap' };
  });
}
