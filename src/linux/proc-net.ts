import type { Host, Parser } from '../host/host.js';

/** /proc/net shows the reader's own network, which in a container is not the host's. PID 1's is, where it can be read. */
export function parseNetFile<Facts>(host: Host, name: string, parser: Parser<Facts>): Facts | undefined {
  return host.parse(`/proc/1/net/${name}`, parser) ?? host.parse(`/proc/net/${name}`, parser);
}
