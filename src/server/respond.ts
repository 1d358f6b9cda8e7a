import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { constants, createGzip, gzipSync } from 'node:zlib';
import type { Logger } from '../log/logger.js';
import { errorMessage } from '../text/quote.js';
import { acceptsGzip } from './negotiation.js';
import { textReply, type Reply, type Routes, type StreamedBody } from './route.js';

const MIN_COMPRESSED_LENGTH = 256;

/** An exposition repeats itself within a few lines, and zlib's default tables take longer to set up than they save. */
const FAST_GZIP = { level: constants.Z_BEST_SPEED, windowBits: 13, memLevel: 6 };

export async function route(routes: Routes, request: IncomingMessage, logger: Logger): Promise<Reply> {
  // A request that has come through a proxy may still hold the whole URL.
  const target = request.url?.replace(/^https?:\/\/[^/?]*\/?/i, '/') ?? '/';
  const queryStart = target.includes('?') ? target.indexOf('?') : target.length;
  const path = target.slice(0, queryStart);
  const handler = routes.get(path);
  if (handler === undefined) return textReply(404, 'Not found');
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return textReply(405, 'Method not allowed', { allow: 'GET, HEAD' });
  }
  try {
    return await handler({ query: new URLSearchParams(target.slice(queryStart)), headers: request.headers });
  } catch (error) {
    logger.error('request failed', { path, problem: errorMessage(error) });
    return textReply(500, 'Internal error; see the log');
  }
}

/** A reply as it goes on the wire. */
export interface EncodedReply extends Reply {
  readonly body: Buffer | StreamedBody;
}

export function encode({ status, headers, body }: Reply, requestHeaders: IncomingHttpHeaders): EncodedReply {
  const isCompressed = body.length >= MIN_COMPRESSED_LENGTH && acceptsGzip(requestHeaders['accept-encoding']);
  if (Buffer.isBuffer(body) || !isCompressed)
    return { status, headers, body: typeof body === 'string' ? Buffer.from(body) : body };
  // Synchronous, because the asynchronous form needs a pool thread and costs more CPU than it frees.
  const compressed = typeof body === 'string' ? gzipSync(body, FAST_GZIP) : body;
  return { status, headers: { ...headers, 'content-encoding': 'gzip' }, body: compressed };
}

export function send({ status, headers, body }: EncodedReply, response: ServerResponse): void {
  const isWhole = Buffer.isBuffer(body);
  response.writeHead(status, {
    'x-content-type-options': 'nosniff',
    vary: 'Accept, Accept-Encoding',
    ...headers,
    ...(isWhole && { 'content-length': body.length }),
  });
  // The only error is a client that has gone, and the pipeline then ends by itself.
  if (isWhole || response.req.method === 'HEAD') response.end(isWhole ? body : undefined);
  else if ('content-encoding' in headers) pipeline(body.chunks(), createGzip(FAST_GZIP), response, () => undefined);
  else pipeline(body.chunks(), response, () => undefined);
}
