import { eachPair, eachSeries, percent, wholly, type Check } from './check.js';
import * as limits from './limits.js';
import type { Readings } from './readings.js';

const UNWATCHED = wholly(limits.UNWATCHED_FSTYPES);
const NO_ANSWER = wholly(limits.NO_ANSWER_ERRORS);
const UNUSABLE = wholly(limits.UNUSABLE_SCSI_STATES);

/** Writable filesystems that have little left of a total, and less than `ample`. */
function almostOutOf(left: string, total: string, ample: number, say: (share: string) => string): Check['find'] {
  return (readings) => {
    const readOnly = readings.all('node_filesystem_readonly').filter(({ value }) => value === 1);
    const readOnlyMounts = new Set(readOnly.map(({ labels }) => labels.mountpoint));
    return eachPair([`node_filesystem_${left}`, `node_filesystem_${total}`], (free, size, label) => {
      if (size === 0 || UNWATCHED.test(label('fstype')) || readOnlyMounts.has(label('mountpoint'))) return false;
      const used = 1 - free / size;
      return used > limits.ALMOST_FULL && free < ample && `${label('mountpoint')} ${say(percent(used))}`;
    })(readings);
  };
}

function brokenArrays(readings: Readings): string[] {
  return readings.all('node_md_disks_required').flatMap(({ labels: { device = '' } }) => {
    const value = (name: string, state?: string): number | undefined =>
      readings.value(`node_md_${name}`, { device, state });
    if ((value('blocks') ?? Infinity) < limits.MIN_ARRAY_KIB) return [];
    if (value('state', 'inactive') === 1) return `Array ${device} has not started.`;
    // Where /proc/mdstat calls a broken stripe active, the collector still withholds its count of missing members.
    const isBroken =
      value('state', 'broken') === 1 || (value('raid_disks') !== undefined && value('degraded') === undefined);
    return isBroken ? `Array ${device} is broken.` : [];
  });
}

/** Without the paths of multipath devices that still work. Those have a warning of their own. */
function offlineDisks(readings: Readings): string[] {
  const working = readings.all('node_dmmultipath_device_paths_active').filter(({ value }) => value > 0);
  const workingDevices = new Set(working.map(({ labels }) => labels.device));
  const paths = readings.all('node_dmmultipath_path_state').filter(({ labels }) => workingDevices.has(labels.device));
  const redundantPaths = new Set(paths.map(({ labels }) => labels.path));
  return eachSeries('sysinfo_scsi_state', (_, label) => {
    const [device, state] = [label('device'), label('state')];
    return UNUSABLE.test(state) && !redundantPaths.has(device) && `Disk ${device} is ${state}.`;
  })(readings);
}

export const storageChecks: readonly Check[] = [
  {
    alert: 'SysinfoFilesystemAlmostFull',
    severity: 'critical',
    find: almostOutOf('avail_bytes', 'size_bytes', limits.AMPLE_SPACE_GIB * 2 ** 30, (share) => `is ${share} full.`),
  },
  {
    alert: 'SysinfoInodesAlmostGone',
    severity: 'critical',
    find: almostOutOf('files_free', 'files', Infinity, (share) => `uses ${share} of its inodes.`),
  },
  {
    alert: 'SysinfoMountHung',
    severity: 'critical',
    find: eachSeries(
      'node_filesystem_device_error',
      (_, label) =>
        NO_ANSWER.test(label('device_error')) && `${label('mountpoint')} does not answer: ${label('device_error')}.`,
    ),
  },
  {
    alert: 'SysinfoMountMissing',
    severity: 'critical',
    find: eachSeries(
      'sysinfo_fstab_mounted',
      (mounted, label) => mounted === 0 && `${label('mountpoint')} is in /etc/fstab, but is not mounted.`,
    ),
  },
  { alert: 'SysinfoRaidBroken', severity: 'critical', find: brokenArrays },
  { alert: 'SysinfoDiskOffline', severity: 'critical', find: offlineDisks },
  {
    alert: 'SysinfoExt4Errors',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_ext4_errors_total',
      (count, label) =>
        count > 0 && `The ext4 filesystem on ${label('device')} has errors: ${count} since its last check.`,
    ),
  },
  {
    alert: 'SysinfoBtrfsErrors',
    severity: 'warning',
    find: eachSeries(
      'node_btrfs_device_errors_total',
      (count, label) =>
        count > 0 && `Btrfs device ${label('device')} has ${label('type')} errors: ${count} since they were reset.`,
    ),
  },
  {
    alert: 'SysinfoDiskTimeouts',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_scsi_timeouts_total',
      (count, label) =>
        count > 0 && `Commands to disk ${label('device')} have timed out: ${count} since it was attached.`,
    ),
  },
  {
    alert: 'SysinfoRaidDegraded',
    severity: 'warning',
    find: eachSeries(
      'node_md_degraded',
      (count, label) => count > 0 && `Array ${label('device')} lacks ${count} of its members.`,
    ),
  },
  {
    alert: 'SysinfoRaidMemberFailed',
    severity: 'warning',
    find: eachSeries(
      'node_md_disks',
      (count, label) =>
        label('state') === 'failed' &&
        count > 0 &&
        `Array ${label('device')} has marked ${count} of its members as failed.`,
    ),
  },
  {
    alert: 'SysinfoBtrfsDeviceMissing',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_btrfs_device_missing',
      (missing, label) => missing === 1 && `Btrfs filesystem ${label('uuid')} lacks its device ${label('devid')}.`,
    ),
  },
  {
    alert: 'SysinfoZfsPoolUnhealthy',
    severity: 'warning',
    find: eachSeries(
      'node_zfs_zpool_state',
      (isSo, label) => isSo === 1 && label('state') !== 'online' && `ZFS pool ${label('zpool')} is ${label('state')}.`,
    ),
  },
  {
    alert: 'SysinfoMultipathDegraded',
    severity: 'warning',
    find: eachSeries(
      'node_dmmultipath_device_paths_failed',
      (count, label) => count > 0 && `Multipath device ${label('device')} has lost ${count} of its paths.`,
    ),
  },
];
