import { rememberedForList } from '../facts/remembered.js';
import { seriesKey, type Family } from './family.js';
import type { Metric } from './metric.js';

const haveDistinctNames = rememberedForList(
  (metrics: readonly Metric[]) => new Set(metrics.map(({ name }) => name)).size === metrics.length,
);

/**
 * Joins the families of sources that know nothing of each other, because an exposition may have each name and series
 * once. The earlier source wins. `onDrop` hears of each family that lost samples to one.
 */
export function mergeFamilies(
  sources: readonly (readonly Family[])[],
  onDrop: (sourceIndex: number, family: Family) => void,
): Family[] {
  const all = ([] as Family[]).concat(...sources);
  if (haveDistinctNames(all.map(({ metric }) => metric))) return all;
  const byName = new Map<string, Family>();
  sources.forEach((families, sourceIndex) => {
    for (const family of families) {
      const earlier = byName.get(family.metric.name);
      const joined = earlier === undefined ? family : join(earlier, family);
      byName.set(family.metric.name, joined);
      if (earlier && joined.samples.length < earlier.samples.length + family.samples.length)
        onDrop(sourceIndex, family);
    }
  });
  return [...byName.values()];
}

function join(earlier: Family, later: Family): Family {
  if (earlier.metric.type !== later.metric.type) return earlier;
  const taken = new Set(earlier.samples.map(seriesKey));
  const added = later.samples.filter((sample) => !taken.has(seriesKey(sample)));
  return { metric: earlier.metric, samples: [...earlier.samples, ...added], textLength: later.textLength };
}
