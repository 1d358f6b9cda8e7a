import type { IncomingHttpHeaders } from 'node:http';
import type { Family } from '../metrics/family.js';
import { CONTENT_TYPES } from '../metrics/prom-client.js';
import { renderExposition } from '../prometheus/exposition.js';
import { negotiateFormat } from './negotiation.js';
import type { Reply } from './route.js';

/** Kept back from Prometheus's time-out, for writing the reply and sending it. */
const REPLY_MARGIN_MILLIS = 500;

/** In the format that the scraper asks for. */
export function scrapeReply(families: readonly Family[], headers: IncomingHttpHeaders): Reply {
  const format = negotiateFormat(headers.accept);
  return { status: 200, headers: { 'content-type': CONTENT_TYPES[format] }, body: renderExposition(families, format) };
}

/** How long the work for a scrape may take, where Prometheus says how long it will wait. */
export function scrapeTimeoutMillis(headers: IncomingHttpHeaders): number | undefined {
  const millis = Number(headers['x-prometheus-scrape-timeout-seconds']) * 1000;
  return millis > 0 ? millis - Math.min(REPLY_MARGIN_MILLIS, millis / 5) : undefined;
}
