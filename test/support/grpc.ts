// A gRPC receiver on loopback, which shares no code with the agent.
import {
  createSecureServer,
  createServer,
  type IncomingHttpHeaders,
  type SecureServerOptions,
  type ServerHttp2Stream,
} from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { listenForTest } from './otlp.js';

export interface GrpcCall {
  headers: IncomingHttpHeaders;
  /** Decompressed. */
  body: Buffer;
  stream: ServerHttp2Stream;
}

/** A length-delimited field of protobuf. */
export function protobufField(number: number, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const length = [body.length];
  while (length.at(-1)! > 127) length.splice(-1, 1, (length.at(-1)! & 127) | 128, length.at(-1)! >> 7);
  return Buffer.concat([Buffer.of(number * 8 + 2, ...length), body]);
}

export function succeed({ stream }: GrpcCall, message: Buffer = Buffer.alloc(0)): void {
  const header = Buffer.alloc(5);
  header.writeUInt32BE(message.length, 1);
  stream.respond({ ':status': 200, 'content-type': 'application/grpc' }, { waitForTrailers: true });
  stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0' })).end(Buffer.concat([header, message]));
}

/** As gRPC's "trailers only". */
export function fail({ stream }: GrpcCall, code: number, message = '', more = {}): void {
  const status = { 'grpc-status': code, 'grpc-message': encodeURIComponent(message), ...more };
  stream.respond({ ':status': 200, 'content-type': 'application/grpc', ...status }, { endStream: true });
}

/** Call it inside a test. */
export async function startGrpcReceiver(answer: (call: GrpcCall) => unknown = succeed, tls?: SecureServerOptions) {
  const calls: GrpcCall[] = [];
  const server = tls === undefined ? createServer() : createSecureServer(tls);
  server.on('stream', async (stream: ServerHttp2Stream, headers) => {
    const frame = await buffer(stream.on('error', () => undefined).iterator({ destroyOnReturn: false })).catch(
      () => undefined,
    );
    if (frame === undefined || frame.readUInt32BE(1) !== frame.length - 5) return stream.close();
    const call = { headers, stream, body: frame[0] === 1 ? gunzipSync(frame.subarray(5)) : frame.subarray(5) };
    calls.push(call);
    answer(call);
  });
  const port = await listenForTest(server);
  return { port, url: `${tls === undefined ? 'http' : 'https'}://127.0.0.1:${port}`, calls };
}
