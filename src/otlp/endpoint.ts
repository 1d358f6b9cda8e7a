export const PROTOCOLS = ['http/protobuf', 'http/json', 'grpc'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** How a request is queued. gRPC carries the same bytes as HTTP does in protobuf. */
export type Encoding = Exclude<Protocol, 'grpc'>;

const METRICS_PATH = '/v1/metrics';

/** The error does not quote the text, which may hold a password. */
export function parseHttpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new Error('expected an http or https URL, such as http://collector:4318');
}

/** The address for metrics under a receiver's base address. */
export function parseBaseEndpoint(text: string): URL {
  const url = parseHttpUrl(text);
  url.pathname = url.pathname.replace(/\/$/, '') + METRICS_PATH;
  return url;
}

/** A base address, or one that already ends in the path for metrics. */
export function parseEndpoint(text: string): URL {
  const url = parseBaseEndpoint(text);
  if (url.pathname.endsWith(METRICS_PATH.repeat(2))) url.pathname = url.pathname.slice(0, -METRICS_PATH.length);
  return url;
}

/** Without the user, password and query, any of which may be a credential. */
export function publicAddress(url: URL): string {
  return url.origin + url.pathname;
}
