import { readSocketTotals, SOCKET_STATES } from '../../linux/net/net-sockets.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const states = gauge('node_tcp_connection_states', 'TCP sockets in each state, and the bytes in their queues.', [
  'state',
]);

export const tcpstat = defineCollector({
  name: 'tcpstat',
  summary: 'TCP sockets by state. Its cost grows with their number.',
  optIn: true,
  metrics: [states],
  async collect(host, out) {
    const totals = await readSocketTotals(host, 'tcp', 'tcp6');
    for (const state of SOCKET_STATES) out.add(states, totals?.countByState.get(state), state);
    out.add(states, totals?.receiveQueueBytes, 'rx_queued_bytes');
    out.add(states, totals?.sendQueueBytes, 'tx_queued_bytes');
  },
});
