import { integerFlag, listFlag, switchFlag, textFlag, valueFlag } from '../config/flag.js';
import { quote } from '../text/quote.js';
import { parseListenAddress } from './listen-address.js';

export const HEALTHY_PATH = '/-/healthy';
export const READY_PATH = '/-/ready';

export const listenAddressFlag = listFlag(
  'web.listen-address',
  'Address to serve on. An empty one opens no port, for an agent that only pushes.',
  (text) => (text === '' ? undefined : parseListenAddress(text)),
  { placeholder: 'HOST:PORT', defaults: [':9100'] },
);

export const telemetryPathFlag = valueFlag('web.telemetry-path', 'Path of the metrics.', parseRoutePath, {
  placeholder: 'PATH',
  default: '/metrics',
});

function parseRoutePath(text: string): string {
  if (!/^\/[\w.~/-]*$/.test(text)) throw new Error(`expected a path such as /metrics, got ${quote(text)}`);
  if (text === HEALTHY_PATH || text === READY_PATH) throw new Error(`${text} is taken by the health checks`);
  return text;
}

export const systemdSocketFlag = switchFlag(
  'web.systemd-socket',
  'Serve on the sockets that systemd passes, and on no address.',
);

export const webConfigFlag = textFlag(
  'web.config.file',
  "YAML file for TLS, passwords, response headers and a rate limit, in exporter-toolkit's format.",
  { placeholder: 'FILE', aliases: ['web.config'] },
);

export const maxRequestsFlag = integerFlag('web.max-requests', 'The most scrapes at one time; 0 for no limit.', 40);

export const disableExporterMetricsFlag = switchFlag(
  'web.disable-exporter-metrics',
  'Leave out the process_* and promhttp_* metrics of the agent itself.',
);

export const serverFlags = [
  listenAddressFlag,
  systemdSocketFlag,
  telemetryPathFlag,
  webConfigFlag,
  maxRequestsFlag,
  disableExporterMetricsFlag,
];
