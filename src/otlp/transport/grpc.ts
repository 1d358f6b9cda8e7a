// OTLP/gRPC: one unary call, as gRPC's PROTOCOL-HTTP2.md describes it. That is little enough to need only Node's HTTP/2.
import { once } from 'node:events';
import { connect, type ClientHttp2Session, type IncomingHttpHeaders } from 'node:http2';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Batch } from '../batch.js';
import { decodeJson } from '../encoding/json.js';
import { encodeProtobuf } from '../encoding/protobuf.js';
import { KEEP_ALIVE_MILLIS, type Channel, type ChannelOptions } from './channel.js';
import { FRAME_HEADER_BYTES, interpretGrpc } from './grpc-reply.js';
import type { Headers } from './headers.js';
import { readBody, type Outcome } from './reply.js';
import { tunnel } from './tunnel.js';

const METHOD = '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export';

/** The header has room for eight digits. */
const MAX_TIMEOUT_MILLIS = 99_999_999;

export function openChannel(options: ChannelOptions): Channel {
  const closing = new AbortController();
  let session: ClientHttp2Session | undefined;
  return {
    async send(batch, headers) {
      // A receiver may close a connection at any time, and says so beforehand with GOAWAY.
      if (session === undefined || session.closed || session.destroyed)
        session = await openSession(options, closing.signal);
      return call(session, frame(batch, options.isCompressed), headers, options);
    },
    close() {
      closing.abort();
      session?.destroy();
    },
  };
}

async function openSession({ endpoint, proxy, tls }: ChannelOptions, signal: AbortSignal): Promise<ClientHttp2Session> {
  const socket = proxy && (await tunnel(proxy, endpoint, signal));
  const isTunnelledPlain = socket !== undefined && endpoint.protocol === 'http:';
  const session = connect(endpoint.origin, isTunnelledPlain ? { createConnection: () => socket } : { ...tls, socket });
  // An error also ends the call that is under way, which reports it.
  session.on('error', () => undefined).setTimeout(KEEP_ALIVE_MILLIS, () => session.close());
  return session;
}

/** A byte that says whether it is compressed, the length, and the message. A spool may hold JSON from before. */
function frame({ protocol, gzipped }: Batch, isCompressed: boolean): Buffer {
  const converted = protocol === 'http/json' ? encodeProtobuf(decodeJson(gunzipSync(gzipped))) : undefined;
  const message = isCompressed ? (converted ? gzipSync(converted) : gzipped) : (converted ?? gunzipSync(gzipped));
  const header = Buffer.alloc(FRAME_HEADER_BYTES);
  header.writeUInt32BE(message.length, header.writeUInt8(Number(isCompressed)));
  return Buffer.concat([header, message]);
}

async function call(
  session: ClientHttp2Session,
  body: Buffer,
  headers: Headers,
  options: ChannelOptions,
): Promise<Outcome> {
  const { host, ...metadata } = headers;
  const stream = session.request({
    ...metadata,
    ...(host !== undefined && { ':authority': host }),
    ':method': 'POST',
    ':path': METHOD,
    'content-type': 'application/grpc',
    te: 'trailers',
    'grpc-timeout': `${Math.min(Math.ceil(options.timeoutMillis), MAX_TIMEOUT_MILLIS)}m`,
    'grpc-accept-encoding': 'gzip',
    ...(options.isCompressed && { 'grpc-encoding': 'gzip' }),
  });
  const received: IncomingHttpHeaders = {};
  stream.on('trailers', (trailers: IncomingHttpHeaders) => Object.assign(received, trailers));
  stream.once('close', () => stream.emit('error', new Error('the receiver ended the call without a reply')));
  stream.on('error', () => undefined).end(body);
  const [head] = (await once(stream, 'response')) as [IncomingHttpHeaders];
  Object.assign(received, head);
  const reply = await readBody(stream);
  return interpretGrpc({
    status: Number(received[':status']),
    header: (name) => [received[name]].flat()[0],
    body: reply,
  });
}
