import { queryBtrfsMembers, type BtrfsMember } from '../host/btrfs-ioctl.js';
import type { Host } from '../host/host.js';
import { kernelName, readDisksInTurns } from './block-devices.js';
import type { Btrfs } from './btrfs.js';
import { measureMount } from './mounts.js';
import { readMountBackings } from './storage-stack.js';

/** Which device has which id, which only a mounted filesystem can be asked. None where it cannot. */
export async function readBtrfsMembers(
  host: Host,
  uuid: string,
  { devices, health }: Btrfs,
  timeoutMillis: number,
): Promise<BtrfsMember[]> {
  const names = devices.map(({ name }) => kernelName(name));
  const mount = readMountBackings(host, await readDisksInTurns(host)).find(({ device }) =>
    names.includes(device),
  )?.mount;
  if (mount === undefined || health.length === 0) return [];
  // The query runs on the event loop, so the mount must have answered on a thread first.
  if ((await measureMount(host, mount, timeoutMillis)).usage === undefined) return [];
  const ids = health.map(({ id }) => id);
  return queryBtrfsMembers(host.rootfs + mount.mountPoint, uuid, ids);
}
