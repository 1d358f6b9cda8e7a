import { valueFlag } from '../../config/flag.js';
import { parseChoice } from '../../config/values.js';
import { groupBy } from '../../facts/group-by.js';
import { readIpvsBackends, readIpvsTotals, type IpvsBackend } from '../../linux/net/ipvs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const LABELS = ['local_address', 'local_port', 'remote_address', 'remote_port', 'proto', 'local_mark'] as const;
type Label = (typeof LABELS)[number];

const totals = fieldMetrics([], {
  connections: counter('node_ipvs_connections_total', 'Connections that IPVS has scheduled.'),
  incomingPackets: counter('node_ipvs_incoming_packets_total', 'Packets from clients.'),
  outgoingPackets: counter('node_ipvs_outgoing_packets_total', 'Packets to clients.'),
  incomingBytes: counter('node_ipvs_incoming_bytes_total', 'Bytes from clients.'),
  outgoingBytes: counter('node_ipvs_outgoing_bytes_total', 'Bytes to clients.'),
});
const load = fieldMetrics<readonly Label[], 'activeConnections' | 'inactiveConnections' | 'weight'>(LABELS, {
  activeConnections: gauge('node_ipvs_backend_connections_active', "The backend's established connections."),
  inactiveConnections: gauge('node_ipvs_backend_connections_inactive', "The backend's other connections."),
  weight: gauge('node_ipvs_backend_weight', "The backend's weight in scheduling."),
});

const labelsFlag = valueFlag(
  'collector.ipvs.backend-labels',
  'The labels to keep, with commas between them. Backends that these do not tell apart are summed.',
  (text) => new Set(text.split(',').flatMap((name) => (name === '' ? [] : parseChoice(name, LABELS)))),
  { default: LABELS.join(), placeholder: 'LABELS' },
);

function labelValuesOf(backend: IpvsBackend, kept: ReadonlySet<Label>): (string | number | undefined)[] {
  const labels = {
    local_address: backend.local?.address,
    local_port: backend.local?.port ?? 0,
    remote_address: backend.remote?.address,
    remote_port: backend.remote?.port,
    proto: backend.protocol,
    local_mark: backend.mark,
  };
  return LABELS.map((name) => (kept.has(name) ? labels[name] : undefined));
}

export const ipvs = defineCollector({
  name: 'ipvs',
  summary: 'Traffic and backends of the IP Virtual Server.',
  comesWithDevice: true,
  metrics: [totals, load],
  flags: [labelsFlag],
  create(settings) {
    const kept = settings.get(labelsFlag);
    return (host, out) => {
      out.addFields(totals, readIpvsTotals(host));
      for (const group of groupBy(readIpvsBackends(host), (backend) => labelValuesOf(backend, kept).join()).values()) {
        const sums = { activeConnections: 0, inactiveConnections: 0, weight: 0 };
        for (const backend of group) for (const field of load.fields) sums[field] += backend[field] ?? 0;
        out.addFields(load, sums, ...labelValuesOf(group[0], kept));
      }
    };
  },
});
