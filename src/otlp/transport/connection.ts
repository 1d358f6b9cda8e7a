import { gunzipSync } from 'node:zlib';
import type { Dispatcher } from 'undici';
// The index also loads fetch, WebSocket, caches and mocks. It installs `request` as a method of every dispatcher.
import request from 'undici/lib/api/api-request.js';
import Client from 'undici/lib/dispatcher/client.js';
import { withDeadline } from '../../host/deadline.js';
import { errorCode } from '../../host/errors.js';
import { errorMessage } from '../../text/quote.js';
import { NAME, VERSION } from '../../version.js';
import type { Batch } from '../batch.js';
import type { Headers } from './headers.js';
import { interpret, type Outcome, type Reply } from './reply.js';
import { withoutSecrets } from './secrets.js';
import type { TlsFiles } from './tls.js';

const CONTENT_TYPES = { 'http/protobuf': 'application/x-protobuf', 'http/json': 'application/json' };
const MAX_REPLY_BYTES = 64 * 1024;

/** Longer than the default interval, and shorter than the five minutes after which NAT gateways forget. */
const KEEP_ALIVE_MILLIS = 90_000;

export interface ConnectionOptions {
  readonly endpoint: URL;
  readonly proxy: URL | undefined;
  readonly headers: () => Promise<Headers>;
  readonly tls: () => Promise<TlsFiles>;
  readonly isCompressed: boolean;
  readonly timeoutMillis: number;
}

/** Sends one request at a time over a connection that is kept alive. It follows no redirect. */
export class Connection {
  private open: { readonly dispatcher: Dispatcher; readonly tls: TlsFiles } | undefined;

  constructor(private readonly options: ConnectionOptions) {}

  /** Never rejects. What the outcome says is free of credentials. */
  async send(batch: Batch): Promise<Outcome> {
    const [headers, tls] = await Promise.all([this.options.headers(), this.options.tls()]);
    const outcome = await this.postInTime(batch, headers, tls).then(interpret, (error: unknown): Outcome => {
      this.close();
      return { kind: 'retry', problem: errorMessage(error).trim() || (errorCode(error) ?? 'the connection failed') };
    });
    if (outcome.problem === undefined) return outcome;
    return {
      ...outcome,
      problem: withoutSecrets(outcome.problem, headers, [this.options.endpoint, this.options.proxy]),
    };
  }

  /** Ends a request that is under way. The next one connects again. */
  close(): void {
    this.open?.dispatcher.destroy().catch(() => undefined);
    this.open = undefined;
  }

  /** One deadline from the look-up to the last byte. undici's own each cover one step, and a trickle defeats them. */
  private postInTime(batch: Batch, headers: Headers, tls: TlsFiles): Promise<Reply> {
    const { timeoutMillis } = this.options;
    return withDeadline(this.post(batch, headers, tls), timeoutMillis, () => {
      throw new Error(`no reply within ${timeoutMillis} ms`);
    });
  }

  private async post({ protocol, gzipped }: Batch, headers: Headers, tls: TlsFiles): Promise<Reply> {
    const { endpoint, isCompressed } = this.options;
    const response = await request.call(await this.dispatcher(tls), {
      origin: endpoint.origin,
      path: endpoint.pathname + endpoint.search,
      method: 'POST',
      headers: {
        'user-agent': `${NAME}/${VERSION}`,
        ...headers,
        'content-type': CONTENT_TYPES[protocol],
        ...(isCompressed && { 'content-encoding': 'gzip' }),
      },
      body: isCompressed ? gzipped : gunzipSync(gzipped),
    });
    const header = (name: string): string | undefined => [response.headers[name]].flat()[0];
    return { status: response.statusCode, header, body: await readBody(response.body) };
  }

  private async dispatcher(tls: TlsFiles): Promise<Dispatcher> {
    if (this.open?.tls !== tls) this.close();
    this.open ??= { dispatcher: await this.connect(tls), tls };
    return this.open.dispatcher;
  }

  private async connect(files: TlsFiles): Promise<Dispatcher> {
    const { endpoint, proxy, timeoutMillis } = this.options;
    const tls = { ...files, timeout: timeoutMillis };
    const timing = { keepAliveTimeout: KEEP_ALIVE_MILLIS, headersTimeout: 0, bodyTimeout: 0 };
    if (proxy === undefined) return new Client(endpoint.origin, { ...timing, connect: tls });
    const { ProxyAgent } = (await import('undici')).default;
    // Proxies commonly allow tunnels only to port 443, so plain HTTP is forwarded instead.
    return new ProxyAgent({ ...timing, uri: proxy.href, requestTls: tls, proxyTunnel: false });
  }
}

/** The status stands whatever becomes of the body. Leaving the loop early closes the connection. */
async function readBody(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of body) {
      length += chunk.length;
      if (length > MAX_REPLY_BYTES) return Buffer.alloc(0);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch {
    return Buffer.alloc(0);
  }
}
