import type { Host, Parser } from '../../host/host.js';
import { bytesToText } from '../../text/bytes.js';

/** Over ten thousand routes. A router with the whole Internet's would take seconds to list them. */
const MAX_TABLE_BYTES = 2 * 2 ** 20;

/** /proc/net shows the reader's own network, which in a container is not the host's. PID 1's is, where it can be read. */
export function parseNetFile<Facts>(host: Host, name: string, parser: Parser<Facts>): Facts | undefined {
  return host.parse(`/proc/1/net/${name}`, parser) ?? host.parse(`/proc/net/${name}`, parser);
}

export function netFilePath(host: Host, name: string): string {
  return host.exists(`/proc/1/net/${name}`) ? `/proc/1/net/${name}` : `/proc/net/${name}`;
}

/** Like `parseNetFile`, for tables that are seldom needed and can be large: nothing of them is kept. */
export function parseNetTable<Row>(host: Host, name: string, parser: Parser<Row[]>): Row[] {
  const path = netFilePath(host, name);
  const bytes = host.readBytes(path, MAX_TABLE_BYTES);
  return bytes === undefined ? [] : parser(bytesToText(bytes), (problem) => host.fault(path, problem));
}
