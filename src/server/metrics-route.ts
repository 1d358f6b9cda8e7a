import type { Agent } from '../metrics/agent.js';
import type { Route } from './route.js';
import { scrapeReplies, scrapeTimeoutMillis } from './scrape-reply.js';

export function metricsRoute(agent: Agent): Route {
  const reply = scrapeReplies();
  return async ({ headers }) => {
    const { families } = await agent.scrape({ timeoutMillis: scrapeTimeoutMillis(headers) });
    return reply(families, headers);
  };
}
