import { readLoadavg } from '../../linux/cpu/loadavg.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const loads = fieldMetrics([], {
  load1: gauge('node_load1', 'Runnable and uninterruptible threads, averaged over 1 minute.'),
  load5: gauge('node_load5', 'Runnable and uninterruptible threads, averaged over 5 minutes.'),
  load15: gauge('node_load15', 'Runnable and uninterruptible threads, averaged over 15 minutes.'),
});

export const loadavg = defineCollector({
  name: 'loadavg',
  summary: 'Load averages.',
  metrics: [loads],
  collect(host, out) {
    out.addFields(loads, readLoadavg(host));
  },
});
