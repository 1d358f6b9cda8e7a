// The scrape handler's metrics about itself, under the names that Go exporters give them.
import { counter, gauge } from '../metrics/metric.js';
import type { OwnMetrics } from '../metrics/own-metrics.js';
import type { Route } from './route.js';

const requests = counter('promhttp_metric_handler_requests_total', 'Scrapes, by HTTP status.', ['code']);
const inFlight = gauge('promhttp_metric_handler_requests_in_flight', 'Scrapes that are being answered.');
const errors = counter('promhttp_metric_handler_errors_total', 'Scrapes that failed inside the agent.', ['cause']);

export const handlerMetrics = [requests, inFlight, errors];

export function instrumented(route: Route, own: OwnMetrics): Route {
  const [requestCount, inFlightCount, errorCount] = [own.counter(requests), own.gauge(inFlight), own.counter(errors)];
  for (const code of [200, 500, 503]) requestCount.inc({ code }, 0);
  for (const cause of ['encoding', 'gathering']) errorCount.inc({ cause }, 0);
  return async (request) => {
    inFlightCount.inc();
    try {
      const reply = await route(request);
      requestCount.inc({ code: reply.status });
      return reply;
    } catch (error) {
      requestCount.inc({ code: 500 });
      errorCount.inc({ cause: 'gathering' });
      throw error;
    } finally {
      inFlightCount.dec();
    }
  };
}
