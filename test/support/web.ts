// A web server in the test's own process, and clients that show what is on the wire.
import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { defineCollector, type Collector } from '../../src/metrics/collector.js';
import { gauge } from '../../src/metrics/metric.js';
import type { Route } from '../../src/server/route.js';
import { WebServer } from '../../src/server/web-server.js';
import { agentOn } from './collect.js';
import { fakeHost } from './fake-host.js';

/** A collector with the one series `test_NAME 1`, which it gives when `work` is done. */
export function testCollector(name: string, work?: () => Promise<unknown>): Collector {
  const metric = gauge(`test_${name}`, 'A value.');
  return defineCollector({
    name,
    summary: name,
    metrics: [metric],
    async collect(_host, out) {
      await work?.();
      out.add(metric, 1);
    },
  });
}

export interface ServerOptions {
  readonly collectors?: readonly Collector[];
  readonly routes?: Record<string, Route>;
  readonly lackingCollectors?: readonly string[];
}

export function createWebServer(args: string[], options: ServerOptions = {}) {
  const { collectors = [testCollector('a'), testCollector('b')], routes = {}, lackingCollectors } = options;
  const { agent, logs } = agentOn(collectors, fakeHost(), args);
  const server = new WebServer(agent, new Map(Object.entries(routes)), lackingCollectors);
  onTestFinished(() => server.close());
  return { server, logs };
}

/** Listens on a free port of loopback until the test ends. */
export async function startWebServer(args: string[] = [], options?: ServerOptions) {
  const { server, logs } = createWebServer(['--web.listen-address=127.0.0.1:0', ...args], options);
  await server.listen();
  const ports = [...logs.join('').matchAll(/address=127\.0\.0\.1:(\d+)/g)].map(([, port]) => Number(port));
  const port = ports[0] ?? NaN;
  return { server, logs, port, ports, get: (path: string, more?: RequestOptions) => ask({ port, path, ...more }) };
}

/** One request on a connection of its own, over TLS where `ca` is given. */
export async function ask(options: RequestOptions) {
  const send = options.ca === undefined ? httpRequest : httpsRequest;
  const request = send({ host: '127.0.0.1', agent: false, ...options }).end();
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

export function rawRequest(path: string, headerLines = ''): string {
  return `GET ${path} HTTP/1.1\r\nhost: test\r\n${headerLines}\r\n`;
}

/** A connection that has sent `text`, and reads nothing until `received` is called. */
export async function rawClient(port: number, text = '') {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'connect');
  if (text !== '') socket.write(text);
  return {
    socket,
    /** All that the server sends until it closes the connection. */
    async received(): Promise<string> {
      const chunks: Buffer[] = [];
      socket.on('data', (chunk: Buffer) => chunks.push(chunk));
      await closed;
      return Buffer.concat(chunks).toString();
    },
  };
}

/** Work that starts when `wait` is called and ends at `release`. */
export function heldWork() {
  let [begin, release] = [(): void => undefined, (): void => undefined];
  const begun = new Promise<void>((resolve) => (begin = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  return {
    begun,
    release,
    wait() {
      begin();
      return released;
    },
  };
}
