import { readSchedulerTimes } from '../../linux/cpu/schedstat.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics } from '../../metrics/metric.js';

const times = fieldMetrics(['cpu'], {
  runningSeconds: counter('node_schedstat_running_seconds_total', 'Time that tasks ran on the CPU.'),
  waitingSeconds: counter('node_schedstat_waiting_seconds_total', 'Time that tasks were ready but waited for the CPU.'),
  timeslices: counter('node_schedstat_timeslices_total', 'Turns that tasks were given on the CPU.'),
});

export const schedstat = defineCollector({
  name: 'schedstat',
  summary: 'Time that tasks ran on and waited for each CPU.',
  metrics: [times],
  collect(host, out) {
    for (const [cpu, facts] of readSchedulerTimes(host)) out.addFields(times, facts, cpu);
  },
});
