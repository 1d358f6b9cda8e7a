import { durationFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import { measureMount, readFilesystemMounts, type Measurement, type Mount } from '../../linux/fs/mounts.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const LABELS = ['device', 'device_error', 'fstype', 'mountpoint'] as const;

const space = fieldMetrics(LABELS, {
  sizeBytes: gauge('node_filesystem_size_bytes', 'Size of the filesystem.'),
  freeBytes: gauge('node_filesystem_free_bytes', "Free space, root's reserve included."),
  availableBytes: gauge('node_filesystem_avail_bytes', 'Space that users other than root can still fill.'),
  inodes: gauge('node_filesystem_files', 'Inodes in all.'),
  freeInodes: gauge('node_filesystem_files_free', 'Free inodes.'),
});
const status = fieldMetrics(LABELS, {
  purgeableBytes: gauge('node_filesystem_purgeable_bytes', 'Always 0: only macOS has space of this kind.'),
  isReadOnly: gauge('node_filesystem_readonly', 'Whether the filesystem is read-only on the host.'),
  hasError: gauge('node_filesystem_device_error', 'Whether measuring the filesystem failed or hung.'),
});
const mountInfo = gauge('node_filesystem_mount_info', "The mounted device's numbers.", [
  'device',
  'major',
  'minor',
  'mountpoint',
]);

export const mountPointFilter = nameFilter('collector.filesystem.mount-points', 'mount points', {
  exclude: '^/(dev|proc|run/credentials/.+|sys|var/lib/docker/.+|var/lib/containers/storage/.+)($|/)',
  excludeAliases: ['collector.filesystem.ignored-mount-points'],
});
export const typeFilter = nameFilter('collector.filesystem.fs-types', 'filesystem types', {
  exclude:
    '^(autofs|binfmt_misc|bpf|cgroup2?|configfs|debugfs|devpts|devtmpfs|fusectl|hugetlbfs|iso9660|mqueue|nsfs|overlay|proc|procfs|pstore|rpc_pipefs|securityfs|selinuxfs|squashfs|erofs|sysfs|tracefs)$',
  excludeAliases: ['collector.filesystem.ignored-fs-types'],
});
export const mountTimeoutFlag = durationFlag(
  'collector.filesystem.mount-timeout',
  'How long a mount may take to answer before it counts as hung.',
  '5s',
);

export const filesystem = defineCollector({
  name: 'filesystem',
  summary: 'Space and inodes of each mounted filesystem, and whether it is read-only or hung.',
  metrics: [space, status, mountInfo],
  flags: [mountPointFilter, typeFilter, mountTimeoutFlag],
  create(settings) {
    const [isWantedPoint, isWantedType] = [mountPointFilter.resolve(settings), typeFilter.resolve(settings)];
    const timeoutMillis = settings.get(mountTimeoutFlag);
    return async (host, out) => {
      const mounts = readFilesystemMounts(host).filter(
        ({ mountPoint, type }) => isWantedType(type) && isWantedPoint(mountPoint),
      );
      const measured = mounts.map((mount) => ({ mount, pending: measureMount(host, mount, timeoutMillis) }));
      for (const { mount, pending } of measured) {
        const measurement = await pending;
        if (measurement.error !== undefined && measurement.isHung) host.fault(mount.mountPoint, measurement.error);
        addFilesystem(out, mount, measurement);
      }
    };
  },
});

export type NamedMount = Pick<Mount, 'source' | 'type' | 'mountPoint' | 'deviceNumber' | 'isReadOnly'>;

export function addFilesystem(out: Sink, mount: NamedMount, measurement: Measurement): void {
  const { source, type, mountPoint, deviceNumber, isReadOnly } = mount;
  // The spelling is node_exporter's, which alerts match on.
  const error = measurement.error !== undefined && measurement.isHung ? 'mountpoint timeout' : measurement.error;
  // Off Linux, a mount has no device number.
  const isDescribed = measurement.usage !== undefined && deviceNumber !== '';
  const facts = { hasError: error !== undefined, isReadOnly, purgeableBytes: isDescribed ? 0 : undefined };
  out.addFields(status, facts, source, error, type, mountPoint);
  out.addFields(space, measurement.usage, source, error, type, mountPoint);
  const colon = deviceNumber.indexOf(':');
  if (isDescribed)
    out.add(mountInfo, 1, source, deviceNumber.slice(0, colon), deviceNumber.slice(colon + 1), mountPoint);
}
