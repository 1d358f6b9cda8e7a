// The host's mounts as a user of the host sees them: one for each mount point, under the host's own paths.
import { TimeoutError } from '../../host/deadline.js';
import { describeError } from '../../host/errors.js';
import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { isWithin } from '../../host/roots.js';
import type { FilesystemUsage } from '../../host/statfs.js';
import { parseMountinfo, type MountinfoEntry } from './mountinfo.js';
import { withoutSandbox } from './sandbox-mounts.js';
import { portableMountPoints } from '../../host/portable.js';
import { visibleMounts } from './visible-mounts.js';

const [HOST_TABLE, OWN_TABLE] = ['/proc/1/mountinfo', '/proc/self/mountinfo'];

export interface Mount extends MountinfoEntry {
  readonly isReadOnly: boolean | undefined;
}

/** From PID 1's table, because the agent's own may be a container's or a sandboxed service's. */
export function readMounts(host: Host): readonly Mount[] {
  if (host.platform !== 'linux') return standInMounts(host);
  return host.shared(readMountTable);
}

/** The same object for as long as the table's text is the same. */
function readMountTable(host: Host): readonly Mount[] {
  const hostTable = host.read(HOST_TABLE);
  const [path, text] = hostTable === undefined ? [OWN_TABLE, host.read(OWN_TABLE) ?? ''] : [HOST_TABLE, hostTable];
  const parse = (): Mount[] => {
    const visible = visibleMounts(parseMountinfo(text, (problem) => host.fault(path, problem)));
    return underHostPaths(host, path === HOST_TABLE ? visible : withoutSandbox(visible));
  };
  return host.inventory(parse, { key: 'mounts', version: text, maxAgeMillis: INVENTORY_REFRESH_MILLIS });
}

/** Without automount points that are not mounted: they have no filesystem yet, and measuring one would mount it. */
export function readFilesystemMounts(host: Host): Mount[] {
  return readMounts(host).filter(({ type }) => type !== 'autofs');
}

function underHostPaths(host: Host, entries: readonly MountinfoEntry[]): Mount[] {
  const { rootfs } = host.roots;
  const isPrefixed = ({ mountPoint }: MountinfoEntry): boolean => rootfs !== '/' && isWithin(mountPoint, rootfs);
  const deviceAt = (path: string): string | undefined =>
    entries.find(({ mountPoint }) => mountPoint === path)?.deviceNumber;
  // Without the host's PID 1, the table is the container's: only what lies under the bound root belongs to the host.
  const isContainerTable = deviceAt(rootfs) !== undefined && deviceAt(rootfs) !== deviceAt('/') && !host.exists(rootfs);

  const mounts = new Map<string, Mount>();
  for (const entry of isContainerTable ? [] : entries.filter((other) => !isPrefixed(other))) {
    const isReadOnly = entry.mountOptions.includes('ro') || isSuperblockReadOnly(entry);
    mounts.set(entry.mountPoint, { ...entry, isReadOnly });
  }
  for (const entry of entries.filter(isPrefixed)) {
    const mountPoint = entry.mountPoint.slice(rootfs.length) || '/';
    // The mount's own options are those of the bind, which is usually read-only whatever the host's mount is.
    if (!mounts.has(mountPoint))
      mounts.set(mountPoint, { ...entry, mountPoint, isReadOnly: isSuperblockReadOnly(entry) });
  }
  return [...mounts.values()];
}

/** Since Linux 6.15, ext4 shows a filesystem that an error has stopped as `emergency_ro`, and no longer as `ro`. */
function isSuperblockReadOnly({ superblockOptions }: MountinfoEntry): boolean {
  return superblockOptions.includes('ro') || superblockOptions.includes('emergency_ro');
}

export type Measurement =
  | { readonly usage: FilesystemUsage; readonly error?: undefined }
  | { readonly usage?: undefined; readonly error: string; readonly isHung: boolean };

function newMeasurements(): Map<string, Promise<Measurement>> {
  return new Map();
}

/** One statfs for each mount in a collection, however many collectors ask. Never rejects. */
export function measureMount(host: Host, { mountPoint, type }: Mount, timeoutMillis: number): Promise<Measurement> {
  const measurements = host.shared(newMeasurements);
  const measurement =
    measurements.get(mountPoint) ??
    host.statfs(mountPoint, type, timeoutMillis).then(
      (usage) => ({ usage }),
      (error: unknown) => ({ error: describeError(error), isHung: error instanceof TimeoutError }),
    );
  measurements.set(mountPoint, measurement);
  return measurement;
}

/** Off Linux, from what Node.js knows. */
function standInMounts(host: Host): Mount[] {
  const unknown = { id: '', parentId: '', deviceNumber: '', type: '', source: '', isReadOnly: undefined };
  return portableMountPoints(host.platform).map((mountPoint) => {
    return { ...unknown, root: '/', mountPoint, mountOptions: [], superblockOptions: [] };
  });
}
