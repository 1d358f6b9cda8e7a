import { haveSameMetrics, seriesKey, type Family } from './family.js';

type DropListener = (sourceIndex: number, family: Family) => void;

/** Joins the families of sources that know nothing of each other. An exposition may have each name and series once. */
export class FamilyMerger {
  /** The last input, where no two families had the same name. The same metrics again need no check. */
  private knownDistinct: readonly Family[] = [];

  /** The earlier source wins. `onDrop` hears of each family that lost samples to one. */
  merge(sources: readonly (readonly Family[])[], onDrop?: DropListener): readonly Family[] {
    const all = ([] as Family[]).concat(...sources);
    if (haveSameMetrics(all, this.knownDistinct)) return (this.knownDistinct = all);

    const byName = new Map<string, Family>();
    sources.forEach((families, sourceIndex) => {
      for (const family of families) {
        const earlier = byName.get(family.metric.name);
        const joined = earlier === undefined ? family : join(earlier, family);
        byName.set(family.metric.name, joined);
        if (joined.samples.length < (earlier?.samples.length ?? 0) + family.samples.length)
          onDrop?.(sourceIndex, family);
      }
    });
    this.knownDistinct = byName.size === all.length ? all : [];
    return [...byName.values()];
  }
}

function join(earlier: Family, later: Family): Family {
  if (earlier.metric.type !== later.metric.type) return earlier;
  const taken = new Set(earlier.samples.map(seriesKey));
  const added = later.samples.filter((sample) => !taken.has(seriesKey(sample)));
  return { metric: earlier.metric, samples: [...earlier.samples, ...added] };
}
