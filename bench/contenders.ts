// The programs that the benchmarks compare, each started as its users would start it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startServer, type Serving } from '../test/support/processes.js';

/** Debian switches on two collectors that upstream does not have on, and that would only make it look worse. */
export function startNodeExporter(args: readonly string[] = []): Promise<Serving> {
  return startServer('prometheus-node-exporter', ['--no-collector.systemd', '--no-collector.textfile', ...args]);
}

const BARE_SERVER = `
  const [host, port] = process.argv.at(-1).split('=')[1].split(':');
  require('node:http').createServer((request, response) => response.end('ok')).listen(port, host);`;

export function startBareNode(): Promise<Serving> {
  return startServer(process.execPath, ['-e', BARE_SERVER, '--']);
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
