import { readDisks } from '../../linux/block/block-devices.js';
import { readIsSuspended, readStoragePaths } from '../../linux/block/device-mapper.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const info = gauge('node_dmmultipath_device_info', 'Each multipath device.', ['device', 'sysfs_name', 'uuid']);
const status = fieldMetrics(['device', 'sysfs_name'], {
  isActive: gauge('node_dmmultipath_device_active', 'Whether the device is not suspended.'),
  sizeBytes: gauge('node_dmmultipath_device_size_bytes', 'Size of the device.'),
  paths: gauge('node_dmmultipath_device_paths', 'Paths to the storage.'),
  usablePaths: gauge('node_dmmultipath_device_paths_active', 'Paths whose device is running (SCSI) or live (NVMe).'),
  failedPaths: gauge('node_dmmultipath_device_paths_failed', 'Paths in any other state.'),
});
const pathState = gauge('node_dmmultipath_path_state', "The state of each path's device.", ['device', 'path', 'state']);

export const dmmultipath = defineCollector({
  name: 'dmmultipath',
  summary: 'Each device-mapper multipath device, and the state of its paths.',
  comesWithDevice: true,
  metrics: [info, status, pathState],
  async collect(host, out) {
    for (const { name, kind, folder, sizeBytes, volume } of await readDisks(host)) {
      if (kind !== 'multipath' || volume === undefined) continue;
      const paths = readStoragePaths(host, folder);
      const usablePaths = paths.filter(({ isUsable }) => isUsable).length;
      const isSuspended = readIsSuspended(host, folder);
      const isActive = isSuspended === undefined ? undefined : !isSuspended;
      const counts = { paths: paths.length, usablePaths, failedPaths: paths.length - usablePaths };
      out.add(info, 1, volume.name, name, volume.uuid);
      out.addFields(status, { isActive, sizeBytes, ...counts }, volume.name, name);
      for (const path of paths) out.add(pathState, 1, volume.name, path.name, path.state ?? 'unknown');
      await host.pause();
    }
  },
});
