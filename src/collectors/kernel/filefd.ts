import { readFileTable } from '../../linux/kernel/file-table.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const files = fieldMetrics([], {
  allocated: gauge('node_filefd_allocated', 'Open files on the whole host.'),
  maximum: gauge('node_filefd_maximum', 'The limit on open files for the whole host.'),
});

export const filefd = defineCollector({
  name: 'filefd',
  summary: "Use and limit of the kernel's file table.",
  metrics: [files],
  collect(host, out) {
    out.addFields(files, readFileTable(host));
  },
});
