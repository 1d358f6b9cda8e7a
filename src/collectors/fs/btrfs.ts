import type { BtrfsMember } from '../../host/btrfs-ioctl.js';
import { readBtrfsMembers } from '../../linux/fs/btrfs-members.js';
import { listBtrfs, readBtrfs, type Btrfs } from '../../linux/fs/btrfs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { mountTimeoutFlag } from './filesystem.js';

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

const MEMBER_LABELS = ['uuid', 'device', 'btrfs_dev_uuid'] as const;
const deviceSize = gauge('node_btrfs_device_size_bytes', 'Size of a member device.', MEMBER_LABELS);
const deviceUnused = gauge(
  'node_btrfs_device_unused_bytes',
  'Space on the member that no block group has.',
  MEMBER_LABELS,
);
const deviceErrors = counter(
  'node_btrfs_device_errors_total',
  "The member's read, write, flush, corruption and generation errors.",
  [...MEMBER_LABELS, 'type'],
);
const deviceMissing = gauge('sysinfo_btrfs_device_missing', 'Whether the member with this id is missing.', [
  'uuid',
  'devid',
]);

/** What node_exporter gives where the kernel keeps no such statistics. */
const NO_COMMITS = { count: 0, lastSeconds: 0, longestSeconds: 0, totalSeconds: 0 };

export const btrfs = defineCollector({
  name: 'btrfs',
  summary: 'Allocation, commits and device errors of each Btrfs filesystem.',
  needsNativeCallsFor: 'node_btrfs_device_errors_total, node_btrfs_device_unused_bytes',
  metrics: [info, globalReserve, commits, reserved, allocation, deviceSize, deviceUnused, deviceErrors, deviceMissing],
  create(settings) {
    const timeoutMillis = settings.get(mountTimeoutFlag);
    // A filesystem that has stopped answering still has its error counters in sysfs, under its members' ids.
    const lastMembers = new Map<string, readonly BtrfsMember[]>();
    return async (host, out) => {
      const uuids = listBtrfs(host);
      for (const uuid of lastMembers.keys()) if (!uuids.includes(uuid)) lastMembers.delete(uuid);
      for (const uuid of uuids) {
        const filesystem = readBtrfs(host, uuid);
        out.add(info, 1, uuid, filesystem.label);
        out.add(globalReserve, filesystem.globalReserveBytes, uuid);
        out.addFields(commits, filesystem.commits ?? NO_COMMITS, uuid);
        for (const { type, reservedBytes, profiles } of filesystem.blockGroups) {
          out.add(reserved, reservedBytes, uuid, type);
          for (const profile of profiles) out.addFields(allocation, profile, uuid, type, profile.name);
        }
        const members = await readBtrfsMembers(host, uuid, filesystem, timeoutMillis);
        if (members.length > 0) lastMembers.set(uuid, members);
        for (const member of members) {
          out.add(deviceUnused, member.sizeBytes - member.allocatedBytes, ...memberLabels(uuid, member));
        }
        addDevices(out, uuid, filesystem, lastMembers.get(uuid) ?? []);
      }
    };
  },
});

function memberLabels(uuid: string, member: BtrfsMember): [string, string | undefined, string] {
  return [uuid, member.path.split('/').at(-1), member.uuid];
}

function addDevices(out: Sink, uuid: string, { devices, health }: Btrfs, members: readonly BtrfsMember[]): void {
  for (const { id, isMissing } of health) out.add(deviceMissing, isMissing, uuid, id);
  if (members.length === 0)
    for (const { name, sizeBytes } of devices) out.add(deviceSize, sizeBytes, uuid, name, undefined);
  for (const member of members) {
    const labels = memberLabels(uuid, member);
    out.add(deviceSize, member.sizeBytes, ...labels);
    for (const [name, count] of health.find(({ id }) => id === member.id)?.errors ?? []) {
      out.add(deviceErrors, count, ...labels, name.replace(/_errs$/, ''));
    }
  }
}
