import type { IncomingHttpHeaders } from 'node:http';
import { sum } from '../facts/sum.js';
import type { Family } from '../metrics/family.js';
import { CONTENT_TYPES } from '../metrics/prom-client.js';
import { expositionChunks, renderExposition } from '../prometheus/exposition.js';
import { negotiateFormat } from './negotiation.js';
import type { Reply } from './route.js';

/** Kept back from Prometheus's time-out, for writing the reply and sending it. */
const REPLY_MARGIN_MILLIS = 500;

/** With more than this from text files, a reply is streamed. Holding it costs five times its size. */
const MAX_HELD_LENGTH = 4 * 2 ** 20;

/** In the format that the scraper asks for. */
export function scrapeReply(families: readonly Family[], headers: IncomingHttpHeaders): Reply {
  const format = negotiateFormat(headers.accept);
  const length = sum(families, ({ textLength }) => textLength ?? 0);
  const body =
    length > MAX_HELD_LENGTH
      ? { length, chunks: () => expositionChunks(families, format) }
      : renderExposition(families, format);
  return { status: 200, headers: { 'content-type': CONTENT_TYPES[format] }, body };
}

/** How long the work for a scrape may take, where Prometheus says how long it will wait. */
export function scrapeTimeoutMillis(headers: IncomingHttpHeaders): number | undefined {
  const millis = Number(headers['x-prometheus-scrape-timeout-seconds']) * 1000;
  return millis > 0 ? millis - Math.min(REPLY_MARGIN_MILLIS, millis / 5) : undefined;
}
