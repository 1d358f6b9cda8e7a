import { readSocketTotals } from '../../linux/net/net-sockets.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const TABLES = [
  ['v4', 'udp'],
  ['v6', 'udp6'],
] as const;

const queued = gauge('node_udp_queues', 'Bytes of kernel memory held by queued UDP datagrams.', ['ip', 'queue']);

export const udpQueues = defineCollector({
  name: 'udp_queues',
  summary: 'Memory in the send and receive queues of UDP sockets.',
  metrics: [queued],
  async collect(host, out) {
    for (const [ip, table] of TABLES) {
      const totals = await readSocketTotals(host, table);
      out.add(queued, totals?.receiveQueueBytes, ip, 'rx');
      out.add(queued, totals?.sendQueueBytes, ip, 'tx');
    }
  },
});
