import * as limits from '../../../src/attention/limits.js';
import { copyLabel, fromAgents } from '../promql.js';
import type { Alert } from './alert.js';
import { rose } from './events.js';

/** Where /proc/mdstat calls a broken stripe active, the agent still withholds its count of missing members. */
const brokenArrays =
  '(max without (state) (node_md_state{state=~"broken|inactive"} == 1) or (node_md_raid_disks unless node_md_degraded)) ' +
  `unless node_md_blocks < ${limits.MIN_ARRAY_KIB}`;

/** The paths of multipath devices that still work, each under the name of its own disk. */
const redundantPaths = copyLabel(
  'node_dmmultipath_path_state and on (job, instance, device) node_dmmultipath_device_paths_active > 0',
  'path',
  'device',
);

export const diskAlerts: readonly Alert[] = [
  {
    name: 'SysinfoDiskOffline',
    severity: 'critical',
    condition: `sysinfo_scsi_state{state=~"${limits.UNUSABLE_SCSI_STATES}"} == 1 unless on (job, instance, device) ${redundantPaths}`,
    for: '5m',
    summary: 'A disk takes no commands',
    subject: 'device',
    detail: 'is {{ $labels.state }}.',
  },
  {
    name: 'SysinfoDiskTimeouts',
    severity: 'warning',
    ...rose(['sysinfo_scsi_timeouts_total']),
    summary: 'Commands to a disk timed out',
    subject: 'device',
    detail: 'did not answer a command in time.',
  },
  {
    name: 'SysinfoDiskErrors',
    severity: 'warning',
    // Probes and SMART queries fail a few commands on a healthy disk. An empty drive fails each poll for a medium.
    condition:
      'increase(sysinfo_scsi_errors_total[15m]) > 50 ' +
      'and on (job, instance, device) sysinfo_block_device_info{removable!="1"}',
    summary: 'Many commands to a disk failed',
    subject: 'device',
    detail: 'has failed over 50 commands in 15 minutes.',
  },
  {
    name: 'SysinfoRaidBroken',
    severity: 'critical',
    condition: fromAgents(brokenArrays),
    for: '5m',
    summary: 'A RAID array is broken or did not start',
    subject: 'device',
    detail: 'is broken, or did not start.',
  },
  {
    name: 'SysinfoRaidDegraded',
    severity: 'warning',
    condition: fromAgents('node_md_degraded > 0'),
    for: '15m',
    summary: 'A RAID array is degraded',
    subject: 'device',
    detail: 'lacks {{ $value }} of its members.',
  },
  {
    name: 'SysinfoRaidMemberFailed',
    severity: 'warning',
    // Once a spare has taken over, the array is no longer degraded, but the bad disk is still there.
    condition: fromAgents('node_md_disks{state="failed"} > 0'),
    for: '5m',
    summary: 'A RAID member has failed',
    subject: 'device',
    detail: 'has marked {{ $value }} of its members as failed.',
  },
  {
    name: 'SysinfoBtrfsDeviceMissing',
    severity: 'warning',
    condition: 'sysinfo_btrfs_device_missing == 1',
    for: '5m',
    summary: 'A Btrfs filesystem lacks a device',
    subject: 'uuid',
    detail: 'lacks its device {{ $labels.devid }}.',
  },
  {
    name: 'SysinfoZfsPoolUnhealthy',
    severity: 'warning',
    condition: fromAgents('node_zfs_zpool_state{state!="online"} == 1'),
    for: '5m',
    summary: 'A ZFS pool is not healthy',
    subject: 'zpool',
    detail: 'is {{ $labels.state }}.',
  },
  {
    name: 'SysinfoMultipathDegraded',
    severity: 'warning',
    condition: fromAgents('node_dmmultipath_device_paths_failed > 0'),
    for: '15m',
    summary: 'A multipath device has lost a path',
    subject: 'device',
    detail: 'has lost {{ $value }} of its paths.',
  },
];
