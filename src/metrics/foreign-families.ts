// Families that someone else wrote, such as those of text files. They give way to the agent's own.
import { seriesKey, type Family } from './family.js';
import type { Metric } from './metric.js';

export interface ForeignFamily extends Family {
  /** Where it came from, for the log. */
  readonly source: string;
  /** A gauge of the same collector, which must be 1 where any of this family is dropped. */
  readonly errorGauge: Metric;
}

const SUFFIXES: Partial<Record<Metric['type'], readonly string[]>> = {
  histogram: ['', '_bucket', '_sum', '_count'],
  summary: ['', '_sum', '_count'],
};

/** The names that a family takes up in an exposition. */
export function namesTakenBy({ name, type }: Pick<Metric, 'name' | 'type'>): string[] {
  return (SUFFIXES[type] ?? ['']).map((suffix) => name + suffix);
}

export function isForeign(family: Family | undefined): family is ForeignFamily {
  return family !== undefined && 'errorGauge' in family;
}

/**
 * Each collector's families, without the foreign samples that clash with built-in ones. A foreign family may add series
 * to a collector's metric of the same name and type, but none to `reserved`, whose series are not known yet.
 */
export function withoutClashes(
  sources: readonly (readonly Family[])[],
  reserved: readonly Metric[],
  onClash: (sourceIndex: number, family: ForeignFamily) => void,
): readonly (readonly Family[])[] {
  // A sink puts them after the collector's own.
  if (!sources.some((families) => isForeign(families.at(-1)))) return sources;
  const builtIn = new Map<string, Family | undefined>();
  for (const families of sources) {
    for (const family of families) if (!isForeign(family)) builtIn.set(family.metric.name, family);
  }
  for (const { name } of reserved) builtIn.set(name, undefined);

  return sources.map((families, sourceIndex) => {
    const raised = new Set<Metric>();
    const kept = families.flatMap((family) => {
      if (!isForeign(family) || !namesTakenBy(family.metric).some((name) => builtIn.has(name))) return family;
      const samples = addedSamples(family, builtIn.get(family.metric.name));
      if (samples.length < family.samples.length) {
        raised.add(family.errorGauge);
        onClash(sourceIndex, family);
      }
      return samples.length === 0 ? [] : { ...family, samples };
    });
    return kept.map((family) => (raised.has(family.metric) ? { ...family, samples: [RAISED] } : family));
  });
}

const RAISED = { labels: {}, value: 1 };

function addedSamples(foreign: Family, builtIn: Family | undefined): Family['samples'] {
  if (builtIn?.metric.type !== foreign.metric.type) return [];
  const taken = new Set(builtIn.samples.map(seriesKey));
  return foreign.samples.filter((sample) => !taken.has(seriesKey(sample)));
}
