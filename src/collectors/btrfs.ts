import { listBtrfs, readBtrfs } from '../linux/btrfs.js';
import { defineCollector } from '../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../metrics/metric.js';

const info = gauge('node_btrfs_info', 'Each mounted Btrfs filesystem.', ['uuid', 'label']);
const globalReserve = gauge(
  'node_btrfs_global_rsv_size_bytes',
  'Space kept back so that a full filesystem can still commit.',
  ['uuid'],
);
const commits = fieldMetrics(['uuid'], {
  count: counter('node_btrfs_commits_total', 'Transactions committed. Like the commit times, 0 before Linux 6.0.'),
  lastSeconds: gauge('node_btrfs_last_commit_seconds', 'Time that the last commit took.'),
  longestSeconds: gauge('node_btrfs_max_commit_seconds', 'Time that the slowest commit took.'),
  totalSeconds: counter('node_btrfs_commit_seconds_total', 'The time of all commits, added up.'),
});
const reserved = gauge('node_btrfs_reserved_bytes', 'Space reserved for writes under way.', [
  'uuid',
  'block_group_type',
]);
const allocation = fieldMetrics(['uuid', 'block_group_type', 'mode'], {
  sizeBytes: gauge('node_btrfs_size_bytes', 'Space allocated to block groups of this type and profile.'),
  usedBytes: gauge('node_btrfs_used_bytes', 'The part of that space that is in use.'),
  ratio: gauge('node_btrfs_allocation_ratio', 'Raw bytes that the profile needs for each byte stored.'),
});
const deviceSize = gauge('node_btrfs_device_size_bytes', 'Size of a member device.', ['uuid', 'device']);
const deviceMissing = gauge('sysinfo_btrfs_device_missing', 'Whether the member with this id is missing.', [
  'uuid',
  'devid',
]);
const deviceErrors = counter(
  'sysinfo_btrfs_device_errors_total',
  'Read, write, flush, corruption and generation errors of the member with this id.',
  ['uuid', 'devid', 'type'],
);

/** What node_exporter gives where the kernel keeps no such statistics. */
const NO_COMMITS = { count: 0, lastSeconds: 0, longestSeconds: 0, totalSeconds: 0 };

export const btrfs = defineCollector({
  name: 'btrfs',
  summary: 'Allocation, commits and device errors of each Btrfs filesystem.',
  metrics: [info, globalReserve, commits, reserved, allocation, deviceSize, deviceMissing, deviceErrors],
  collect(host, out) {
    for (const uuid of listBtrfs(host)) {
      const filesystem = readBtrfs(host, uuid);
      out.add(info, 1, uuid, filesystem.label);
      out.add(globalReserve, filesystem.globalReserveBytes, uuid);
      out.addFields(commits, filesystem.commits ?? NO_COMMITS, uuid);
      for (const { type, reservedBytes, profiles } of filesystem.blockGroups) {
        out.add(reserved, reservedBytes, uuid, type);
        for (const profile of profiles) out.addFields(allocation, profile, uuid, type, profile.name);
      }
      for (const { name, sizeBytes } of filesystem.devices) out.add(deviceSize, sizeBytes, uuid, name);
      for (const { id, isMissing, errors = [] } of filesystem.health) {
        out.add(deviceMissing, isMissing, uuid, id);
        for (const [name, count] of errors) out.add(deviceErrors, count, uuid, id, name.replace(/_errs$/, ''));
      }
    }
  },
});
