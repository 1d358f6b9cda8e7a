import { queryBtrfsMembers, type BtrfsMember } from '../../host/btrfs-ioctl.js';
import type { Host } from '../../host/host.js';
import type { Btrfs } from './btrfs.js';
import { measureMount, readMounts } from './mounts.js';

/** Which device has which id, which only a mounted filesystem can be asked. None where it cannot. */
export async function readBtrfsMembers(
  host: Host,
  uuid: string,
  { devices, health }: Btrfs,
  timeoutMillis: number,
): Promise<BtrfsMember[]> {
  const ids = health.map(({ id }) => id);
  if (ids.length === 0) return [];
  // A mount's source is only a hint: it may be an alias, or a disk that has died. The query checks the UUID.
  const sources = devices.map(({ name }) => `/dev/${name}`);
  const mounts = readMounts(host)
    .filter(({ type }) => type === 'btrfs')
    .sort((a, b) => Number(sources.includes(b.source)) - Number(sources.includes(a.source)));
  for (const mount of mounts) {
    // The query runs on the event loop, so the mount must have answered on a thread first.
    if ((await measureMount(host, mount, timeoutMillis)).usage === undefined) continue;
    const members = queryBtrfsMembers(host.roots.rootfs + mount.mountPoint, uuid, ids);
    if (members.length > 0) return members;
  }
  return [];
}
