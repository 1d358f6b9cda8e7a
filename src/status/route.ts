import type { Agent } from '../metrics/agent.js';
import type { Push } from '../otlp/push.js';
import type { Route } from '../server/route.js';

const MAX_READING_AGE_MILLIS = 5000;
const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
  'cache-control': 'no-store',
};

/** The page's code is loaded by the first request for it. `links` are paths by title. */
export function statusRoute(agent: Agent, push: Push | undefined, links: Readonly<Record<string, string>>): Route {
  return async ({ headers }) => {
    // Charts written for node_exporter probe `/`, with a time-out of a second. A hung mount must not fail that.
    if (headers['user-agent']?.startsWith('kube-probe/') === true) return { status: 200, headers: HEADERS, body: '' };
    const { renderStatusPage } = await import('./page.js');
    const { latest } = agent.gatherer;
    const isRecent = latest !== undefined && Math.abs(Date.now() - latest.timeMillis) < MAX_READING_AGE_MILLIS;
    const collection = await (isRecent ? agent.withOwnMetrics(latest) : agent.scrape());
    return { status: 200, headers: HEADERS, body: renderStatusPage({ collection, push: push?.status(), links }) };
  };
}
