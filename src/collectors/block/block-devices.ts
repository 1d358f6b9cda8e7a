import { nameFilter } from '../../config/name-filter.js';
import type { BlockDevice, Partition } from '../../facts/storage.js';
import { readDisks } from '../../linux/block/block-devices.js';
import { readPartitions } from '../../linux/block/partitions.js';
import { readUnallocatedBytes } from '../../linux/block/unallocated.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { mountTimeoutFlag } from '../fs/filesystem.js';

const deviceSizes = fieldMetrics(['device'], {
  sizeBytes: gauge('sysinfo_block_device_size_bytes', 'Size of the block device.'),
  logicalSectorBytes: gauge('sysinfo_block_device_logical_sector_size_bytes', 'The smallest unit that it can address.'),
  physicalSectorBytes: gauge(
    'sysinfo_block_device_physical_sector_size_bytes',
    'The smallest unit that it can write without reading first.',
  ),
});
const deviceInfo = gauge('sysinfo_block_device_info', 'Each disk, and each virtual device that acts as one.', [
  'device',
  'kind',
  'vendor',
  'model',
  'revision',
  'scheduler',
  'partition_table',
  'rotational',
  'removable',
  'read_only',
]);
const unallocated = gauge(
  'sysinfo_block_device_unallocated_bytes',
  'Space outside every partition, in gaps of 2 MiB or more; 0 for a disk that is used whole.',
  ['device'],
);

const partitionSizes = fieldMetrics(['device'], {
  sizeBytes: gauge('sysinfo_partition_size_bytes', 'Size of the partition.'),
  startBytes: gauge('sysinfo_partition_start_bytes', 'Where the partition starts on its disk.'),
  usedBytes: gauge('sysinfo_partition_used_bytes', 'Bytes in use, where it holds a mounted filesystem or active swap.'),
});
const partitionInfo = gauge('sysinfo_partition_info', 'Each partition, mounted or not, and what uses it.', [
  'device',
  'disk',
  'number',
  'type',
  'usage',
  'fstype',
  'mountpoint',
]);

const deviceFilter = nameFilter('collector.block_devices.device', 'disks', { exclude: '^(ram|fd)\\d+$' });

export const blockDevices = defineCollector({
  name: 'block_devices',
  summary: 'Disks and all their partitions: size, place, use and bytes used.',
  metrics: [deviceSizes, deviceInfo, unallocated, partitionSizes, partitionInfo],
  flags: [deviceFilter],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    const timeoutMillis = settings.get(mountTimeoutFlag);
    return async (host, out) => {
      const disks = (await readDisks(host)).filter(({ name }) => isWanted(name));
      for (const disk of disks) {
        addBlockDevice(out, disk, await readUnallocatedBytes(host, disk));
        await host.pause();
      }
      for (const partition of await readPartitions(host, disks, timeoutMillis)) addPartition(out, partition);
    };
  },
});

export function addBlockDevice(out: Sink, device: BlockDevice, unallocatedBytes: number | undefined): void {
  const digit = (isSo: boolean | undefined): number | undefined => (isSo === undefined ? undefined : Number(isSo));
  out.addFields(deviceSizes, device, device.name);
  out.addInfo(deviceInfo, {
    device: device.name,
    kind: device.kind,
    vendor: device.vendor,
    model: device.model,
    revision: device.revision,
    scheduler: device.scheduler,
    partition_table: device.partitionTable,
    rotational: digit(device.isRotational),
    removable: digit(device.isRemovable),
    read_only: digit(device.isReadOnly),
  });
  out.add(unallocated, unallocatedBytes, device.name);
}

export function addPartition(out: Sink, partition: Partition): void {
  const { name, disk, number, type, usage, filesystemType, mountPoint } = partition;
  out.addFields(partitionSizes, partition, name);
  out.addInfo(partitionInfo, {
    device: name,
    disk,
    number,
    type,
    usage,
    fstype: filesystemType,
    mountpoint: mountPoint,
  });
}
