import type { InstrumentationScope } from '@opentelemetry/core';
import { processesWithoutThreadStates } from '../../collectors/process/processes.js';
import { tcpstat } from '../../collectors/net/tcpstat.js';
import type { Collector } from '../../metrics/collector.js';
import type { Family } from '../../metrics/family.js';
import type { Collection } from '../../metrics/gatherer.js';
import { healthMetrics } from '../../metrics/health.js';
import { NAME, VERSION } from '../../version.js';
import type { VocabularyName } from '../flags.js';
import { createCpuMeasures } from './cpu.js';
import { familyTranslator, prometheusNaming, sysinfoNaming, withExportedLabels } from './families.js';
import { hostmetricsTable } from './hostmetrics.js';
import { Reading } from './reading.js';
import { semconvTable } from './semconv.js';
import type { Stream } from './stream.js';

/** Each can cost more than all the default collectors together, so readings less than 5 seconds apart share a run. */
const STANDBY_COLLECTORS = [processesWithoutThreadStates, tcpstat].map((collector): Collector => {
  return { ...collector, refreshMillis: 4500 };
});

export interface Vocabulary {
  readonly scope: InstrumentationScope;
  /** Collectors that its table needs, and that are off for /metrics by default. */
  readonly standbyCollectors: readonly Collector[];
  translate(collection: Collection): Stream[];
}

export function createVocabulary(name: VocabularyName, isPerCpu: boolean): Vocabulary {
  const toStreams = familyTranslator(name === 'prometheus' ? prometheusNaming : sysinfoNaming);
  if (name === 'prometheus') {
    return {
      // A scope's name and version would become labels of every series.
      scope: { name: '' },
      standbyCollectors: [],
      translate: ({ families }) => families.flatMap((family) => toStreams(withExportedLabels(family))),
    };
  }
  const table = (name === 'semconv' ? semconvTable : hostmetricsTable)(createCpuMeasures(isPerCpu));
  return {
    scope: { name: NAME, version: VERSION },
    standbyCollectors: STANDBY_COLLECTORS,
    translate(collection) {
      const reading = new Reading({ ...collection, families: withoutIdleCollectors(collection) });
      const described = table.map((row) => row(reading));
      return [...described, ...reading.rest().flatMap(toStreams)];
    },
  };
}

/** Many collectors are for hardware that a host lacks. Their health says nothing, and back ends charge for it. */
function withoutIdleCollectors({ families, results }: Collection): Family[] {
  const idle = results.filter(
    ({ seriesCount, errorCount, omittedCount }) => !(seriesCount || errorCount || omittedCount),
  );
  const idleNames = new Set<string | undefined>(idle.map(({ name }) => name));
  return families.map((family) =>
    healthMetrics.some((metric) => metric === family.metric)
      ? { ...family, samples: family.samples.filter(({ labels }) => !idleNames.has(labels.collector)) }
      : family,
  );
}
