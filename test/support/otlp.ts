// An OTLP receiver on loopback, and a reader of OTLP's JSON that shares no code with the agent.
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import type { AddressInfo, Server, Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';

export interface OtlpPoint {
  name: string;
  unit: string;
  type: 'counter' | 'level' | 'gauge' | 'histogram';
  isDelta: boolean;
  isInteger: boolean;
  /** It has the flag for "no recorded value". */
  hasEnded: boolean;
  attributes: Record<string, string>;
  resource: Record<string, string>;
  value: number;
  startMillis: number;
  timeMillis: number;
}

type JsonAttributes = { key: string; value: object }[];

function toRecord(attributes: JsonAttributes = []): Record<string, string> {
  return Object.fromEntries(attributes.map(({ key, value }) => [key, String(Object.values(value)[0])]));
}

/** The points of one ExportMetricsServiceRequest. A histogram's value is its count. */
export function pointsIn(json: string): OtlpPoint[] {
  const millis = (nanos = '0') => Number(BigInt(nanos) / 1_000_000n);
  const points: OtlpPoint[] = [];
  for (const { resource, scopeMetrics } of JSON.parse(json).resourceMetrics ?? []) {
    for (const { metrics } of scopeMetrics) {
      for (const { name, unit = '', sum, gauge, histogram } of metrics) {
        const data = sum ?? gauge ?? histogram;
        for (const point of data.dataPoints) {
          points.push({
            name,
            unit,
            type: gauge ? 'gauge' : histogram ? 'histogram' : sum.isMonotonic ? 'counter' : 'level',
            isDelta: data.aggregationTemporality === 1,
            isInteger: point.asInt !== undefined,
            hasEnded: point.flags === 1,
            attributes: toRecord(point.attributes),
            resource: toRecord(resource.attributes),
            value: Number(point.asInt ?? point.asDouble ?? point.count),
            startMillis: millis(point.startTimeUnixNano),
            timeMillis: millis(point.timeUnixNano),
          });
        }
      }
    }
  }
  return points;
}

/** `name{a=1,b=2}`, with sorted attributes. */
export function keyOf({ name, attributes }: { name: string; attributes: object }): string {
  const pairs = Object.entries(attributes).map(([key, value]) => `${key}=${value}`);
  return pairs.length === 0 ? name : `${name}{${pairs.sort().join()}}`;
}

/** Listens on loopback until the test ends, and gives the port. */
export async function listenForTest(server: Server): Promise<number> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    sockets.forEach((socket) => socket.destroy());
  });
  return (server.address() as AddressInfo).port;
}

export interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  /** Decompressed. */
  body: Buffer;
  socket: Socket;
}

export type Answer = (response: ServerResponse, request: Received) => void;

/** Records every request, and answers with an empty 200 unless told otherwise. Call it inside a test. */
export async function startReceiver(answer: Answer = (response) => response.end(), tls?: ServerOptions) {
  const requests: Received[] = [];
  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    const { url: path = '', headers, socket } = request;
    const raw = await buffer(request).catch(() => undefined);
    if (raw === undefined) return;
    const received = { path, headers, socket, body: headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw };
    requests.push(received);
    answer(response, received);
  };
  const port = await listenForTest(tls === undefined ? createServer(handle) : createTlsServer(tls, handle));
  return { port, url: `${tls === undefined ? 'http' : 'https'}://127.0.0.1:${port}`, requests };
}
