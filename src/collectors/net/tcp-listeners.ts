import { integerFlag } from '../../config/flag.js';
import { groupBy } from '../../facts/group-by.js';
import { readTcpListeners, type TcpListener } from '../../linux/net/tcp-listeners.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const queue = fieldMetrics(['port'], {
  queueLength: gauge(
    'sysinfo_tcp_listen_queue_length',
    "Connections that wait to be accepted, on the port's fullest socket.",
  ),
  queueLimit: gauge('sysinfo_tcp_listen_queue_limit', "That socket's backlog. Past it, new connections are dropped."),
});

const maxPortsFlag = integerFlag(
  'collector.tcp_listeners.max-ports',
  'The most ports to report, the fullest first.',
  100,
  { min: 1 },
);

const fullness = ({ queueLength, queueLimit }: TcpListener): number => queueLength / (queueLimit + 1);

export const tcpListeners = defineCollector({
  name: 'tcp_listeners',
  summary: 'The accept queue of each listening TCP port.',
  optIn: true,
  needsNativeCallsFor: 'sysinfo_tcp_listen_*',
  metrics: [queue],
  flags: [maxPortsFlag],
  create(settings) {
    const maxPorts = settings.get(maxPortsFlag);
    return async (host, out) => {
      const sockets = (await readTcpListeners(host)).sort((a, b) => fullness(b) - fullness(a) || a.port - b.port);
      // Each socket has a queue of its own. A sum would hide one stuck worker among many.
      const ports = [...groupBy(sockets, ({ port }) => port)];
      for (const [port, [fullest]] of capped(out, ports, maxPorts)) out.addFields(queue, fullest, port);
    };
  },
});
