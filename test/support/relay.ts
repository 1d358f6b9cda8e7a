import { once } from 'node:events';
import { createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Passes GET requests on to a server on loopback, with some headers changed, and notes what kind of reply came. */
export async function startRelay(url: string, changedHeaders: Record<string, string> = {}) {
  const replyKinds = new Set<string>();
  const server = createServer((request, response) => {
    get(url + request.url, { headers: { ...request.headers, ...changedHeaders } }, (reply) => {
      replyKinds.add(`${reply.headers['content-type']} ${reply.headers['content-encoding']}`);
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    }).on('error', () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    replyKinds,
    close: () => server.close().closeAllConnections(),
  };
}

export type Relay = Awaited<ReturnType<typeof startRelay>>;
