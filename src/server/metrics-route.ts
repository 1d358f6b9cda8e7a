import type { Agent } from '../metrics/agent.js';
import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import { maxRequestsFlag } from './flags.js';
import { encode } from './respond.js';
import { busyReply, textReply, type Route } from './route.js';
import { scrapeReply, scrapeTimeoutMillis } from './scrape-reply.js';
import { SharedReplies } from './shared-replies.js';

/** `lackingCollectors` were switched on but do not exist here. A scrape may name them, and gets nothing of them. */
export function metricsRoute(agent: Agent, lackingCollectors: readonly string[]): Route {
  const replies = new SharedReplies();
  const route: Route = ({ query, headers }) => {
    const names = agent.gatherer.collectorNames;
    const [wanted, unwanted] = [query.getAll('collect[]'), query.getAll('exclude[]')];
    if (wanted.length > 0 && unwanted.length > 0) {
      return textReply(400, 'collect[] and exclude[] cannot be used together');
    }
    const unknown = wanted.find((name) => !names.includes(name) && !lackingCollectors.includes(name));
    if (unknown !== undefined) {
      return textReply(400, `The collector ${quote(unknown)} is unknown or switched off${suggestion(unknown, names)}`);
    }
    const kept = names.filter((name) => (wanted.length > 0 ? wanted.includes(name) : !unwanted.includes(name)));
    const only = kept.length < names.length ? kept : undefined;
    const timeoutMillis = scrapeTimeoutMillis(headers);
    return replies.share(
      JSON.stringify([only, timeoutMillis, headers.accept, headers['accept-encoding']]),
      async () => {
        const { families } = await agent.scrape({ only, timeoutMillis });
        return encode(scrapeReply(families, headers), headers);
      },
    );
  };
  return limited(route, agent.settings.get(maxRequestsFlag) || Infinity);
}

/** A request counts until its reply is made, not until it is read: slow readers must not use up the places. */
function limited(route: Route, maxRequests: number): Route {
  let requests = 0;
  return async (request) => {
    if (requests >= maxRequests) return busyReply(503, `Limit of ${maxRequests} scrapes at one time reached`);
    requests++;
    try {
      return await route(request);
    } finally {
      requests--;
    }
  };
}
