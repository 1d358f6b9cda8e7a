// The programs that the benchmarks compare, each started as its users would start it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { peerBinary, startServer, type Serving } from '../test/support/processes.js';

export function startNodeExporter(args: readonly string[] = []): Promise<Serving> {
  return startServer(peerBinary('node_exporter'), args);
}

export interface Receiver {
  readonly url: string;
  requests(): number;
  close(): void;
}

/** Accepts every OTLP request. */
export async function startReceiver(): Promise<Receiver> {
  let requests = 0;
  const server = createServer((request, response) => {
    request.resume().on('end', () => {
      requests++;
      response.writeHead(200, { 'content-type': 'application/x-protobuf' }).end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests: () => requests,
    close() {
      server.close().closeAllConnections();
    },
  };
}
