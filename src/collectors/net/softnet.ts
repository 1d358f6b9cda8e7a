import { readSoftnetCounts } from '../../linux/net/softnet.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const events = fieldMetrics(['cpu'], {
  processed: counter('node_softnet_processed_total', 'Received packets that the CPU has processed.'),
  dropped: counter('node_softnet_dropped_total', "Packets dropped because the CPU's backlog was full."),
  squeezed: counter('node_softnet_times_squeezed_total', 'Times that the budget ran out with packets still waiting.'),
  collisions: counter('node_softnet_cpu_collision_total', "Times that a device's transmit lock was already taken."),
  steeringWakeups: counter('node_softnet_received_rps_total', 'Times that another CPU steered packets to this one.'),
  flowLimited: counter('node_softnet_flow_limit_count_total', 'Packets dropped by the limit on a single flow.'),
});
const backlog = gauge(
  'node_softnet_backlog_len',
  "Packets in the CPU's backlog. As in node_exporter, 0 before Linux 5.10, which does not tell.",
  ['cpu'],
);

export const softnet = defineCollector({
  name: 'softnet',
  summary: 'Received packets that each CPU processed, delayed or dropped.',
  metrics: [events, backlog],
  collect(host, out) {
    for (const counts of readSoftnetCounts(host)) {
      out.addFields(events, counts, counts.cpu);
      out.add(backlog, counts.backlogLength ?? 0, counts.cpu);
    }
  },
});
