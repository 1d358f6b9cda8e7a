import type { Metric } from './metric.js';

/** Values are valid Unicode. */
export type Labels = Readonly<Record<string, string>>;

export interface Sample {
  /** The same object in each collection for as long as the series lasts, so outputs can keep work by it. */
  readonly labels: Labels;
  readonly value: number;
  /** For the parts of a histogram or summary. */
  readonly suffix?: '_bucket' | '_sum' | '_count';
}

/** Never modified. A family whose samples did not change is the same object as in the last collection. */
export interface Family {
  readonly metric: Metric;
  readonly samples: readonly Sample[];
}

/** Equal for two samples of one family exactly where Prometheus would take them for the same series. */
export function seriesKey({ labels, suffix }: Pick<Sample, 'labels' | 'suffix'>): string {
  const pairs = Object.entries(labels).filter(([, value]) => value !== '');
  return (suffix ?? '') + JSON.stringify(pairs.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Families with distinct names, as an exposition needs them, from sources that know nothing of each other. */
export class FamilySet {
  readonly families: Family[] = [];
  private readonly indexByName = new Map<string, number>();

  /** Returns how many samples were dropped because an earlier family has their series, or their name with another type. */
  add(family: Family): number {
    const index = this.indexByName.get(family.metric.name);
    const earlier = index === undefined ? undefined : this.families[index];
    if (index === undefined || earlier === undefined) {
      this.indexByName.set(family.metric.name, this.families.push(family) - 1);
      return 0;
    }
    if (earlier.metric.type !== family.metric.type) return family.samples.length;
    const taken = new Set(earlier.samples.map(seriesKey));
    const added = family.samples.filter((sample) => !taken.has(seriesKey(sample)));
    this.families[index] = { metric: earlier.metric, samples: [...earlier.samples, ...added] };
    return family.samples.length - added.length;
  }
}
