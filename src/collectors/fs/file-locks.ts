import { readFileLocks } from '../../linux/fs/file-locks.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const locks = fieldMetrics(['kind'], {
  held: gauge('sysinfo_file_locks_held', 'File locks and leases that are held.'),
  waiting: gauge('sysinfo_file_locks_waiting', 'Requests that wait for a file lock or lease.'),
});

export const fileLocks = defineCollector({
  name: 'file_locks',
  summary: 'File locks that are held or waited for.',
  optIn: true,
  metrics: [locks],
  collect(host, out) {
    for (const counts of readFileLocks(host)) out.addFields(locks, counts, counts.kind);
  },
});
