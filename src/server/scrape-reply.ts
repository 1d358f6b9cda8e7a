import type { IncomingHttpHeaders } from 'node:http';
import type { Family } from '../metrics/family.js';
import { CONTENT_TYPES } from '../metrics/prom-client.js';
import { Exposition } from '../prometheus/exposition.js';
import { GzipExposition } from '../prometheus/gzip-exposition.js';
import { acceptsGzip, negotiateFormat } from './negotiation.js';
import type { Reply } from './route.js';

/** Kept back from Prometheus's time-out, for writing the reply and sending it. */
const REPLY_MARGIN_MILLIS = 500;

/** Makes replies to scrapes, in the format that each asks for. Keep one per route: it reuses its last work. */
export function scrapeReplies(): (families: readonly Family[], headers: IncomingHttpHeaders) => Reply {
  const plain = { text: new Exposition('text'), openmetrics: new Exposition('openmetrics') };
  const gzipped = { text: new GzipExposition('text'), openmetrics: new GzipExposition('openmetrics') };
  // A scraper sends the same headers every time.
  const [formatFor, isGzipWanted] = [rememberingLast(negotiateFormat), rememberingLast(acceptsGzip)];
  return (families, headers) => {
    const format = formatFor(headers.accept);
    const type = { 'content-type': CONTENT_TYPES[format] };
    if (!isGzipWanted(headers['accept-encoding']))
      return { status: 200, headers: type, body: plain[format].render(families) };
    return { status: 200, headers: { ...type, 'content-encoding': 'gzip' }, body: gzipped[format].render(families) };
  };
}

function rememberingLast<T>(parse: (header: string | undefined) => T): (header: string | undefined) => T {
  let last = { header: undefined as string | undefined, answer: parse(undefined) };
  return (header) => (header === last.header ? last : (last = { header, answer: parse(header) })).answer;
}

/** How long the work for a scrape may take, where Prometheus says how long it will wait. */
export function scrapeTimeoutMillis(headers: IncomingHttpHeaders): number | undefined {
  const millis = Number(headers['x-prometheus-scrape-timeout-seconds']) * 1000;
  return millis > 0 ? millis - Math.min(REPLY_MARGIN_MILLIS, millis / 5) : undefined;
}
