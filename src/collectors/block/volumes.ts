import { readDisks } from '../../linux/block/block-devices.js';
import { readIsSuspended } from '../../linux/block/device-mapper.js';
import { readMountBackings } from '../../linux/block/storage-stack.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import { mountPointFilter, typeFilter } from '../fs/filesystem.js';

const volumeInfo = gauge(
  'sysinfo_volume_info',
  'Each device-mapper device: an LVM volume, a crypt or a multipath device.',
  ['device', 'volume', 'kind', 'volume_group', 'logical_volume', 'layer'],
);
const suspended = gauge('sysinfo_volume_suspended', 'Whether the device is suspended, so that its I/O waits.', [
  'device',
]);
const deviceBacking = gauge(
  'sysinfo_block_device_backing_info',
  'Each device that a volume, array or cache lies directly on.',
  ['device', 'backing_device'],
);
const filesystemBacking = gauge(
  'sysinfo_filesystem_backing_info',
  'Each disk or partition at the bottom of a mounted filesystem. Join it to node_filesystem_* on mountpoint.',
  ['mountpoint', 'block_device', 'volume', 'partition', 'disk'],
);

export const volumes = defineCollector({
  name: 'volumes',
  summary: 'Device-mapper volumes, and the way from each filesystem to its volume, partitions and disks.',
  comesWithDevice: true,
  metrics: [volumeInfo, suspended, deviceBacking, filesystemBacking],
  create(settings) {
    const [isWantedPoint, isWantedType] = [mountPointFilter.resolve(settings), typeFilter.resolve(settings)];
    return async (host, out) => {
      const disks = await readDisks(host);
      for (const { name, kind, folder, volume, backingDevices } of disks) {
        for (const backing of backingDevices) out.add(deviceBacking, 1, name, backing);
        if (volume === undefined) continue;
        out.add(volumeInfo, 1, name, volume.name, kind, volume.group, volume.logicalVolume, volume.layer);
        out.add(suspended, readIsSuspended(host, folder), name);
      }
      for (const { mount, device, volume, partition, disk } of readMountBackings(host, disks)) {
        if (!isWantedType(mount.type) || !isWantedPoint(mount.mountPoint)) continue;
        out.add(filesystemBacking, 1, mount.mountPoint, device, volume, partition, disk);
      }
    };
  },
});
