import { readSoftirqs } from '../../linux/cpu/interrupts.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter } from '../../metrics/metric.js';

const runs = counter('node_softirqs_functions_total', 'Times that the CPU ran this softirq.', ['cpu', 'type']);

export const softirqs = defineCollector({
  name: 'softirqs',
  summary: 'Softirqs by type and CPU.',
  optIn: true,
  metrics: [runs],
  collect(host, out) {
    const { cpus, sources } = readSoftirqs(host);
    for (const { name, counts } of sources) counts.forEach((count, column) => out.add(runs, count, cpus[column], name));
  },
});
