// The scrape handler's metrics about itself, under the names that Go exporters give them.
import { counter, gauge } from '../metrics/metric.js';
import type { OwnMetrics } from '../metrics/own-metrics.js';
import { ownCounter } from '../metrics/prom-client.js';
import type { Route } from './route.js';

const requests = counter('promhttp_metric_handler_requests_total', 'Scrapes, by HTTP status.', ['code']);
const inFlight = gauge('promhttp_metric_handler_requests_in_flight', 'Scrapes that are being answered.');
const errors = counter('promhttp_metric_handler_errors_total', 'Scrapes that failed inside the agent.', ['cause']);

export const handlerMetrics = [requests, inFlight, errors];

export function instrumented(route: Route, own: OwnMetrics): Route {
  let inFlightCount = 0;
  const requestCount = ownCounter(own, requests);
  own.observe(inFlight, () => inFlightCount);
  const errorCount = ownCounter(own, errors);
  const count = (code: number): void => requestCount.inc({ code });
  for (const code of [200, 500, 503]) requestCount.inc({ code }, 0);
  for (const cause of ['encoding', 'gathering']) errorCount.inc({ cause }, 0);
  return async (request) => {
    inFlightCount++;
    try {
      const { status, headers, body } = await route(request);
      return { status, headers, body, count };
    } catch (error) {
      count(500);
      errorCount.inc({ cause: 'gathering' });
      throw error;
    } finally {
      inFlightCount--;
    }
  };
}
