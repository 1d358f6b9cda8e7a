import { readNfsClientStats } from '../../linux/fs/nfs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics } from '../../metrics/metric.js';

const totals = fieldMetrics([], {
  connections: counter('node_nfs_connections_total', 'TCP connections made to NFS servers.'),
  calls: counter('node_nfs_rpcs_total', 'Remote procedure calls made.'),
  retransmissions: counter('node_nfs_rpc_retransmissions_total', 'Calls that had to be sent again.'),
  credentialRefreshes: counter('node_nfs_rpc_authentication_refreshes_total', 'Times that credentials were renewed.'),
});
const packets = counter('node_nfs_packets_total', 'Packets of the NFS client, by transport.', ['protocol']);
const requests = counter('node_nfs_requests_total', 'Requests sent, by procedure and NFS version.', [
  'method',
  'proto',
]);

export const nfs = defineCollector({
  name: 'nfs',
  summary: 'Requests and retransmissions of the NFS client.',
  comesWithDevice: true,
  metrics: [totals, packets, requests],
  collect(host, out) {
    const stats = readNfsClientStats(host);
    if (stats === undefined) return;
    out.addFields(totals, stats);
    out.add(packets, stats.udpPackets, 'udp');
    out.add(packets, stats.tcpPackets, 'tcp');
    for (const { method, version, count } of stats.requests) out.add(requests, count, method, version);
  },
});
