import { readExt4Errors } from '../../linux/fs/ext4.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const errors = fieldMetrics(['device'], {
  count: counter('sysinfo_ext4_errors_total', 'Errors that the filesystem has met since e2fsck last repaired it.'),
  lastAtSeconds: gauge('sysinfo_ext4_last_error_timestamp_seconds', 'When it met the last one, in Unix time.'),
});

export const ext4 = defineCollector({
  name: 'ext4',
  summary: 'Errors that each mounted ext4 filesystem has met.',
  metrics: [errors],
  collect(host, out) {
    for (const filesystem of readExt4Errors(host)) out.addFields(errors, filesystem, filesystem.device);
  },
});
