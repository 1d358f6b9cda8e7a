import * as limits from '../../../src/attention/limits.js';
import { DAY_SECONDS } from '../../../src/text/units.js';
import { availableBytes, freeInodes, hungMounts, inodesUsed, spaceUsed, STORAGE } from '../measures.js';
import { fromAgents } from '../promql.js';
import { PERCENT, type Alert } from './alert.js';
import { rose } from './events.js';

const runsOutInADay = (free: string): string => `predict_linear(${free}[6h], ${DAY_SECONDS}) < 0`;

export const filesystemAlerts: readonly Alert[] = [
  {
    name: 'SysinfoFilesystemAlmostFull',
    severity: 'critical',
    condition: fromAgents(
      `(${spaceUsed}) > ${limits.ALMOST_FULL} and ${availableBytes} < ${limits.AMPLE_SPACE_GIB} * 2^30`,
    ),
    for: '15m',
    summary: 'A filesystem is almost full',
    subject: 'mountpoint',
    detail: `is ${PERCENT} full.`,
  },
  {
    name: 'SysinfoFilesystemFillingUp',
    severity: 'warning',
    condition: fromAgents(`(${spaceUsed}) > 0.8 and ${runsOutInADay(availableBytes)}`),
    for: '1h',
    summary: 'A filesystem will be full within a day',
    subject: 'mountpoint',
    detail: `is ${PERCENT} full, and filling.`,
  },
  {
    name: 'SysinfoInodesAlmostGone',
    severity: 'critical',
    condition: fromAgents(`(${inodesUsed}) > ${limits.ALMOST_FULL}`),
    for: '15m',
    summary: 'A filesystem is almost out of inodes',
    subject: 'mountpoint',
    detail: `uses ${PERCENT} of its inodes.`,
  },
  {
    name: 'SysinfoInodesFillingUp',
    severity: 'warning',
    condition: fromAgents(`(${inodesUsed}) > 0.8 and ${runsOutInADay(freeInodes)}`),
    for: '1h',
    summary: 'A filesystem will be out of inodes within a day',
    subject: 'mountpoint',
    detail: `uses ${PERCENT} of its inodes, and more each hour.`,
  },
  {
    name: 'SysinfoMountHung',
    severity: 'critical',
    condition: fromAgents(hungMounts),
    for: '5m',
    summary: 'A mount does not answer',
    subject: 'mountpoint',
    detail: 'does not answer: {{ $labels.device_error }}.',
  },
  {
    name: 'SysinfoMountBecameReadOnly',
    severity: 'critical',
    // A mount that has always been read-only is meant to be.
    condition: fromAgents(
      `node_filesystem_readonly{${STORAGE}} == 1 and on (job, instance, device, mountpoint) ` +
        'min_over_time(node_filesystem_readonly[1d]) == 0',
    ),
    for: '5m',
    summary: 'A filesystem has become read-only',
    subject: 'mountpoint',
    detail: 'was writable within the last day, and is not now.',
  },
  {
    name: 'SysinfoMountMissing',
    severity: 'critical',
    condition: 'sysinfo_fstab_mounted == 0',
    for: '10m',
    summary: 'A filesystem in fstab is not mounted',
    subject: 'mountpoint',
    detail: 'is in /etc/fstab, but is not mounted.',
  },
  {
    name: 'SysinfoExt4Errors',
    severity: 'warning',
    // The count is kept on the disk until e2fsck repairs the filesystem, so the alert lasts as long as the damage.
    condition: 'sysinfo_ext4_errors_total > 0',
    listed: 'sysinfo_ext4_last_error_timestamp_seconds > 0',
    summary: 'An ext4 filesystem has errors',
    subject: 'device',
    detail: 'has ext4 errors: {{ $value }} since its last check.',
  },
  {
    name: 'SysinfoBtrfsErrors',
    severity: 'warning',
    ...rose(['node_btrfs_device_errors_total'], (query) => fromAgents(`max without (type) (${query})`)),
    summary: 'A Btrfs device has new errors',
    subject: 'device',
    detail: 'has new Btrfs I/O or checksum errors.',
  },
];
