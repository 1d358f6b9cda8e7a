import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { basicCredentials } from './headers.js';

/** A connection to the endpoint through an HTTP proxy's CONNECT. */
export async function tunnel(proxy: URL, endpoint: URL, signal: AbortSignal): Promise<Socket> {
  const { request } = process.getBuiltinModule(
    proxy.protocol === 'https:' ? 'node:https' : 'node:http',
  ) as typeof import('node:http');
  const target = `${endpoint.hostname}:${endpoint.port || (endpoint.protocol === 'https:' ? '443' : '80')}`;
  const credentials = basicCredentials(proxy);
  const headers = { host: target, ...(credentials && { 'proxy-authorization': credentials }) };
  const asked = request(proxy.origin, { method: 'CONNECT', path: target, headers, agent: false, signal });
  const [{ statusCode }, socket, head] = (await once(asked.end(), 'connect')) as [IncomingMessage, Socket, Buffer];
  if (statusCode === 200) {
    socket.unshift(head);
    return socket;
  }
  socket.destroy();
  throw new Error(`the proxy answered ${String(statusCode)}`);
}
