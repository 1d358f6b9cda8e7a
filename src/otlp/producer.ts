// The agent as an OpenTelemetry metric producer. This file loads no transport.
import { emptyResource } from '@opentelemetry/resources';
import type { MetricProducer } from '@opentelemetry/sdk-metrics';
import { collectors } from '../collectors/index.js';
import { Host } from '../host/host.js';
import { readStat } from '../linux/cpu/proc-stat.js';
import type { Agent } from '../metrics/agent.js';
import { disableDefaultsFlag, type Collector } from '../metrics/collector.js';
import { metricFilter, perCpuFlag, type VocabularyName } from './flags.js';
import { createVocabulary } from './names/vocabulary.js';
import { Timeline, type Temporality } from './timeline.js';

/**
 * Each call of `collect` is one reading of the host: a scrape's, where there is a new one younger than `maxReuseMillis`.
 * A producer remembers the last, so give each reader its own.
 */
export function createProducer(
  agent: Agent,
  names: VocabularyName,
  temporality: Temporality = 'cumulative',
  { maxReuseMillis = (): number => 0, marksEnds = false } = {},
): MetricProducer {
  const vocabulary = createVocabulary(names, agent.settings.get(perCpuFlag));
  const isWanted = metricFilter.resolve(agent.settings);
  const bootSeconds = readStat(quietHost(agent))?.bootTimeSeconds;
  const timeline = new Timeline(
    temporality,
    {
      boot: bootSeconds === undefined ? undefined : bootSeconds * 1000,
      agentStart: performance.timeOrigin,
      unknown: undefined,
    },
    { marksEnds },
  );
  let lastTimeMillis = -Infinity;
  return {
    async collect({ timeoutMillis } = {}) {
      const only = withStandby(agent, vocabulary.standbyCollectors);
      const { latest } = agent.gatherer;
      const ageMillis =
        latest !== undefined && latest.timeMillis > lastTimeMillis ? Date.now() - latest.timeMillis : NaN;
      const reuse = ageMillis >= 0 && ageMillis < maxReuseMillis() ? latest : undefined;
      const collection = await agent.scrape({ only, timeoutMillis, reuse });
      lastTimeMillis = collection.timeMillis;
      const streams = vocabulary.translate(collection).filter(({ name }) => isWanted(name));
      const hasFailures = collection.results.some(({ success }) => !success);
      const metrics = timeline.advance(streams, collection.timeMillis, hasFailures);
      const scopeMetrics = [{ scope: vocabulary.scope, metrics }];
      // A reader puts its own resource in place of a producer's.
      return { resourceMetrics: { resource: emptyResource(), scopeMetrics }, errors: [] };
    },
  };
}

/** For files that collectors read too, and whose faults they report. */
export function quietHost({ machine, logger }: Agent): Host {
  return new Host(machine, (source, problem) => logger.debug('host fault', { source, problem }));
}

/** The collectors to run, or undefined where those of /metrics are all. The operator's choices stand. */
function withStandby({ gatherer, settings }: Agent, wanted: readonly Collector[]): string[] | undefined {
  if (settings.get(disableDefaultsFlag)) return undefined;
  // The flag belongs to the listed collector of that name, of which a standby may be a cheaper form.
  const decided = collectors.filter(({ enabledFlag }) => settings.isGiven(enabledFlag)).map(({ name }) => name);
  const standby = wanted.filter(({ name }) => !decided.includes(name) && !gatherer.collectorNames.includes(name));
  for (const collector of standby) gatherer.addStandby(collector);
  return standby.length === 0 ? undefined : [...gatherer.collectorNames, ...standby.map(({ name }) => name)];
}
