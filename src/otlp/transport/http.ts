import { gunzipSync } from 'node:zlib';
import type { Dispatcher } from 'undici';
// The index also loads fetch, WebSocket, caches and mocks. It installs `request` as a method of every dispatcher.
import request from 'undici/lib/api/api-request.js';
import Client from 'undici/lib/dispatcher/client.js';
import { KEEP_ALIVE_MILLIS, type Channel, type ChannelOptions } from './channel.js';
import { gunzipStart, interpretHttp, readBody } from './reply.js';

const CONTENT_TYPES = { 'http/protobuf': 'application/x-protobuf', 'http/json': 'application/json' };

/** OTLP/HTTP. Each request goes in the encoding that it was queued in. It follows no redirect. */
export async function openChannel(options: ChannelOptions): Promise<Channel> {
  const { endpoint, isCompressed } = options;
  const dispatcher = await createDispatcher(options);
  return {
    async send({ protocol, gzipped }, headers) {
      const response = await request.call(dispatcher, {
        origin: endpoint.origin,
        path: endpoint.pathname + endpoint.search,
        method: 'POST',
        headers: {
          ...headers,
          'content-type': CONTENT_TYPES[protocol],
          ...(isCompressed && { 'content-encoding': 'gzip' }),
        },
        body: isCompressed ? gzipped : gunzipSync(gzipped),
      });
      const header = (name: string): string | undefined => [response.headers[name]].flat()[0];
      const body = await readBody(response.body);
      return interpretHttp({
        status: response.statusCode,
        header,
        body: header('content-encoding') === 'gzip' ? gunzipStart(body) : body,
      });
    },
    close: () => void dispatcher.destroy().catch(() => undefined),
  };
}

async function createDispatcher({ endpoint, proxy, tls: files, timeoutMillis }: ChannelOptions): Promise<Dispatcher> {
  const tls = { ...files, timeout: timeoutMillis };
  const timing = { keepAliveTimeout: KEEP_ALIVE_MILLIS, headersTimeout: 0, bodyTimeout: 0 };
  if (proxy === undefined) return new Client(endpoint.origin, { ...timing, connect: tls });
  const { ProxyAgent } = (await import('undici')).default;
  // Proxies commonly allow tunnels only to port 443, so plain HTTP is forwarded instead.
  return new ProxyAgent({ ...timing, uri: proxy.href, requestTls: tls, proxyTunnel: false });
}
