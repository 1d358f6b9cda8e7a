import { switchFlag } from '../../config/flag.js';
import { readStat } from '../../linux/cpu/proc-stat.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

export const bootTime = gauge('node_boot_time_seconds', 'When the host booted, in Unix time.');
const totals = fieldMetrics([], {
  contextSwitches: counter('node_context_switches_total', 'Context switches on all CPUs.'),
  forks: counter('node_forks_total', 'Processes and threads created.'),
  interrupts: counter('node_intr_total', 'Interrupts handled on all CPUs.'),
  runningTasks: gauge('node_procs_running', 'Threads that are running or ready to run.'),
  blockedTasks: gauge('node_procs_blocked', 'Threads that are waiting for I/O.'),
});
const softirqs = counter('node_softirqs_total', 'Software interrupts handled, by kind.', ['vector']);

const softirqFlag = switchFlag('collector.stat.softirq', 'Report node_softirqs_total.');

export const stat = defineCollector({
  name: 'stat',
  summary: 'Boot time, run queue, forks, context switches and interrupts.',
  metrics: [bootTime, totals, softirqs],
  flags: [softirqFlag],
  create: (settings) => (host, out) => {
    const kernel = readStat(host);
    out.add(bootTime, kernel?.bootTimeSeconds);
    out.addFields(totals, kernel);
    if (settings.get(softirqFlag))
      kernel?.softirqs.forEach((count, vector) => {
        out.add(softirqs, count, vector);
      });
  },
});
