import { nameFilter } from '../../config/name-filter.js';
import { readRootQdiscs } from '../../linux/net/qdiscs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const figures = fieldMetrics(['device', 'kind'], {
  bytes: counter('node_qdisc_bytes_total', 'Bytes that left the queue.'),
  packets: counter('node_qdisc_packets_total', 'Packets that left the queue.'),
  drops: counter('node_qdisc_drops_total', 'Packets that the queue dropped.'),
  requeues: counter('node_qdisc_requeues_total', 'Packets that the driver handed back.'),
  overlimits: counter('node_qdisc_overlimits_total', 'Times that a packet was held back by a rate limit.'),
  queuedPackets: gauge('node_qdisc_current_queue_length', 'Packets in the queue.'),
  queuedBytes: gauge('node_qdisc_backlog', 'Bytes in the queue.'),
});

const devices = nameFilter('collector.qdisc.device', 'interfaces', {
  includeAliases: ['collector.qdisk.device-include'],
  excludeAliases: ['collector.qdisk.device-exclude'],
});

export const qdisc = defineCollector({
  name: 'qdisc',
  summary: "Traffic, drops and backlog of each interface's root queueing discipline.",
  optIn: true,
  needsNativeCallsFor: 'node_qdisc_*',
  metrics: [figures],
  flags: [devices],
  create(settings) {
    const isWanted = devices.resolve(settings);
    return async (host, out) => {
      for (const root of await readRootQdiscs(host))
        if (isWanted(root.device)) out.addFields(figures, root, root.device, root.kind);
    };
  },
});
