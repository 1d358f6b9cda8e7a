import { LATER_V4_OPERATIONS } from '../../linux/fs/nfs-procedures.js';
import { readNfsServerStats } from '../../linux/fs/nfs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const totals = fieldMetrics([], {
  cacheHits: counter('node_nfsd_reply_cache_hits_total', 'Repeated requests answered from the reply cache.'),
  cacheMisses: counter('node_nfsd_reply_cache_misses_total', 'Requests that were not in the reply cache.'),
  uncached: counter('node_nfsd_reply_cache_nocache_total', 'Requests of kinds that bypass the reply cache.'),
  staleHandles: counter('node_nfsd_file_handles_stale_total', 'Requests with a stale file handle.'),
  readBytes: counter('node_nfsd_disk_bytes_read_total', 'Bytes read for clients.'),
  writtenBytes: counter('node_nfsd_disk_bytes_written_total', 'Bytes written for clients.'),
  threads: gauge('node_nfsd_server_threads', 'Server threads.'),
  readAheadBlocks: gauge('node_nfsd_read_ahead_cache_size_blocks', 'Size of the read-ahead cache of older kernels.'),
  readAheadMisses: counter('node_nfsd_read_ahead_cache_not_found_total', 'Misses of the read-ahead cache.'),
  connections: counter('node_nfsd_connections_total', 'TCP connections accepted.'),
  calls: counter('node_nfsd_server_rpcs_total', 'Remote procedure calls served.'),
});
const packets = counter('node_nfsd_packets_total', 'Packets of the NFS server, by transport.', ['proto']);
const errors = counter('node_nfsd_rpc_errors_total', 'Calls refused for their format, credentials or client.', [
  'error',
]);
const requests = counter('node_nfsd_requests_total', 'Requests served, by procedure and NFS version.', [
  'method',
  'proto',
]);
const otherRequests = counter(
  'sysinfo_nfsd_requests_total',
  'Requests that node_nfsd_requests_total leaves out, among them all that NFS 4.1 and 4.2 added.',
  ['method', 'proto'],
);

const NOT_IN_NODE_EXPORTER = new Set(['Null', 'PutPubFH', 'PutRootFH', ...LATER_V4_OPERATIONS]);

export const nfsd = defineCollector({
  name: 'nfsd',
  summary: "Requests, errors and threads of the kernel's NFS server.",
  comesWithDevice: true,
  metrics: [totals, packets, errors, requests, otherRequests],
  collect(host, out) {
    const stats = readNfsServerStats(host);
    if (stats === undefined) return;
    out.addFields(totals, stats);
    out.add(packets, stats.udpPackets, 'udp');
    out.add(packets, stats.tcpPackets, 'tcp');
    out.add(errors, stats.badFormats, 'fmt');
    out.add(errors, stats.badCredentials, 'auth');
    out.add(errors, stats.badClients, 'cInt');
    out.add(requests, stats.delegationConflicts, 'WdelegGetattr', 4);
    for (const { method, version, count } of stats.requests) {
      out.add(NOT_IN_NODE_EXPORTER.has(method) ? otherRequests : requests, count, method, version);
    }
  },
});
