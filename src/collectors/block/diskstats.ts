import { nameFilter } from '../../config/name-filter.js';
import { readDiskIdentity, type DiskIdentity } from '../../linux/block/disk-identity.js';
import { readDiskstats, type DiskStats } from '../../linux/block/diskstats.js';
import { decimal } from '../../linux/parse/values.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const activity = fieldMetrics(['device'], {
  reads: counter('node_disk_reads_completed_total', 'Reads completed.'),
  mergedReads: counter('node_disk_reads_merged_total', 'Reads merged with a neighbour before they were issued.'),
  readBytes: counter('node_disk_read_bytes_total', 'Bytes read.'),
  readSeconds: counter('node_disk_read_time_seconds_total', 'The time of all reads, added up.'),
  writes: counter('node_disk_writes_completed_total', 'Writes completed.'),
  mergedWrites: counter('node_disk_writes_merged_total', 'Writes merged with a neighbour before they were issued.'),
  writtenBytes: counter('node_disk_written_bytes_total', 'Bytes written.'),
  writeSeconds: counter('node_disk_write_time_seconds_total', 'The time of all writes, added up.'),
  inFlight: gauge('node_disk_io_now', 'Requests in flight.'),
  busySeconds: counter('node_disk_io_time_seconds_total', 'Time with at least one request in flight.'),
  weightedBusySeconds: counter(
    'node_disk_io_time_weighted_seconds_total',
    'Time multiplied by the requests in flight. Its rate is the queue length.',
  ),
  discards: counter('node_disk_discards_completed_total', 'Discards completed.'),
  mergedDiscards: counter(
    'node_disk_discards_merged_total',
    'Discards merged with a neighbour before they were issued.',
  ),
  discardedSectors: counter('node_disk_discarded_sectors_total', 'Sectors of 512 bytes discarded.'),
  discardSeconds: counter('node_disk_discard_time_seconds_total', 'The time of all discards, added up.'),
  flushes: counter('node_disk_flush_requests_total', 'Cache flushes completed.'),
  flushSeconds: counter('node_disk_flush_requests_time_seconds_total', 'The time of all cache flushes, added up.'),
});

const info = gauge('node_disk_info', "The device's numbers, and its identity according to udev.", [
  'device',
  'major',
  'minor',
  'model',
  'path',
  'revision',
  'rotational',
  'serial',
  'wwn',
]);
const filesystemInfo = gauge('node_disk_filesystem_info', 'The signature that udev found on the device.', [
  'device',
  'type',
  'usage',
  'uuid',
  'version',
]);
const mapperInfo = gauge('node_disk_device_mapper_info', 'The names of a device-mapper device.', [
  'device',
  'lv_layer',
  'lv_name',
  'name',
  'uuid',
  'vg_name',
]);
const ata = fieldMetrics(['device'], {
  hasCache: gauge('node_disk_ata_write_cache', 'Whether the ATA disk has a write cache.'),
  usesCache: gauge('node_disk_ata_write_cache_enabled', "Whether the ATA disk's write cache is on."),
  rotationsPerMinute: gauge('node_disk_ata_rotation_rate_rpm', 'How fast the ATA disk spins; 0 for solid state.'),
});

const deviceFilter = nameFilter('collector.diskstats.device', 'devices', {
  exclude: '^(z?ram|loop|fd|(h|s|v|xv)d[a-z]|nvme\\d+n\\d+p)\\d+$',
  excludeAliases: ['collector.diskstats.ignored-devices'],
});

export const diskstats = defineCollector({
  name: 'diskstats',
  summary: 'I/O counts, bytes and times of each disk.',
  metrics: [activity, info, filesystemInfo, mapperInfo, ata],
  flags: [deviceFilter],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    return (host, out) => {
      for (const disk of readDiskstats(host)) {
        if (!isWanted(disk.name ?? '')) continue;
        out.addFields(activity, disk, disk.name);
        addIdentity(out, disk, readDiskIdentity(host, disk));
      }
    };
  },
});

function addIdentity(out: Sink, { name: device, major, minor }: DiskStats, { udev, isRotational }: DiskIdentity): void {
  out.addInfo(info, {
    device,
    major,
    minor,
    model: udev.get('ID_MODEL'),
    path: udev.get('ID_PATH'),
    revision: udev.get('ID_REVISION'),
    rotational: Number(isRotational ?? false),
    serial: udev.get('SCSI_IDENT_SERIAL') ?? udev.get('ID_SERIAL_SHORT') ?? udev.get('ID_SERIAL'),
    wwn: udev.get('ID_WWN'),
  });
  if (udev.get('ID_FS_TYPE')) {
    out.addInfo(filesystemInfo, {
      device,
      type: udev.get('ID_FS_TYPE'),
      usage: udev.get('ID_FS_USAGE'),
      uuid: udev.get('ID_FS_UUID'),
      version: udev.get('ID_FS_VERSION'),
    });
  }
  if (udev.get('DM_NAME')) {
    out.addInfo(mapperInfo, {
      device,
      lv_layer: udev.get('DM_LV_LAYER'),
      lv_name: udev.get('DM_LV_NAME'),
      name: udev.get('DM_NAME'),
      uuid: udev.get('DM_UUID'),
      vg_name: udev.get('DM_VG_NAME'),
    });
  }
  if (udev.get('ID_ATA')) {
    const hasCache = decimal(udev.get('ID_ATA_WRITE_CACHE'));
    const usesCache = decimal(udev.get('ID_ATA_WRITE_CACHE_ENABLED'));
    out.addFields(
      ata,
      { hasCache, usesCache, rotationsPerMinute: decimal(udev.get('ID_ATA_ROTATION_RATE_RPM')) },
      device,
    );
  }
}
