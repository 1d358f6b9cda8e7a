import { listFlag, valueFlag } from '../config/flag.js';
import { quote } from '../text/quote.js';
import { parseListenAddress } from './listen-address.js';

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
  return text;
}

export const serverFlags = [listenAddressFlag, telemetryPathFlag];
