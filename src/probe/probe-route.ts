import type { Agent } from '../metrics/agent.js';
import { textReply, type Route } from '../server/route.js';
import { scrapeReply, scrapeTimeoutMillis } from '../server/scrape-reply.js';
import { probeTimeoutFlag, targetsFlag } from './flags.js';
import { Prober } from './prober.js';
import { resolveTargets } from './targets.js';

/** A request only ever picks one of the configured targets. Throws `UsageError` for a bad one of those. */
export function probeRoute({ machine, settings, logger }: Agent): Route {
  const context = { machine, logger, timeoutMillis: settings.get(probeTimeoutFlag) };
  const targets = resolveTargets(settings.get(targetsFlag).values());
  const probers = new Map([...targets].map(([name, target]) => [name, new Prober(name, target, context)]));
  return async ({ query, headers }) => {
    const names = query.getAll('target');
    const prober = names.length === 1 ? probers.get(names[0] ?? '') : undefined;
    if (prober === undefined) return textReply(400, 'Give target=NAME, with one name from probe.targets');
    return scrapeReply(await prober.probe(scrapeTimeoutMillis(headers)), headers);
  };
}
