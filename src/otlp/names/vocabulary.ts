import type { InstrumentationScope } from '@opentelemetry/core';
import { processesWithoutThreadStates } from '../../collectors/processes.js';
import { tcpstat } from '../../collectors/tcpstat.js';
import type { Collector } from '../../metrics/collector.js';
import { NAME, VERSION } from '../../version.js';
import type { VocabularyName } from '../flags.js';
import { createCpuMeasures } from './cpu.js';
import { familyTranslator, prometheusNaming, sysinfoNaming, withExportedLabels } from './families.js';
import { hostmetricsTable } from './hostmetrics.js';
import type { Reading } from './reading.js';
import { semconvTable } from './semconv.js';
import type { Stream } from './stream.js';

export interface Vocabulary {
  readonly scope: InstrumentationScope;
  /** Collectors that its table needs, and that are off for /metrics by default. */
  readonly standbyCollectors: readonly Collector[];
  translate(reading: Reading): Stream[];
}

export function createVocabulary(name: VocabularyName, isPerCpu: boolean): Vocabulary {
  const toStreams = familyTranslator(name === 'prometheus' ? prometheusNaming : sysinfoNaming);
  if (name === 'prometheus') {
    return {
      // A scope's name and version would become labels of every series.
      scope: { name: '' },
      standbyCollectors: [],
      translate: (reading) => reading.rest().flatMap((family) => toStreams(withExportedLabels(family))),
    };
  }
  const table = (name === 'semconv' ? semconvTable : hostmetricsTable)(createCpuMeasures(isPerCpu));
  return {
    scope: { name: NAME, version: VERSION },
    standbyCollectors: [processesWithoutThreadStates, tcpstat],
    translate(reading) {
      const described = table.map((row) => row(reading));
      return [...described, ...reading.rest().flatMap(toStreams)];
    },
  };
}
