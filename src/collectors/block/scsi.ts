import { readScsiDisks } from '../../linux/block/scsi.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const faults = fieldMetrics(['device'], {
  timeouts: counter(
    'sysinfo_scsi_timeouts_total',
    'Commands that the disk did not answer in time. Old kernels lack it.',
  ),
  errors: counter(
    'sysinfo_scsi_errors_total',
    'Commands that failed. Probes and SMART queries add a few on a healthy disk.',
  ),
});
const state = gauge('sysinfo_scsi_state', 'The state that the disk is in, such as running, blocked or offline.', [
  'device',
  'state',
]);

export const scsi = defineCollector({
  name: 'scsi',
  summary: 'Timeouts, errors and state of each SCSI, SATA and USB disk.',
  comesWithDevice: true,
  metrics: [faults, state],
  async collect(host, out) {
    for (const disk of await readScsiDisks(host)) {
      out.addFields(faults, disk, disk.name);
      if (disk.state !== undefined) out.add(state, 1, disk.name, disk.state);
    }
  },
});
