import type { Family, Sample } from '../../metrics/family.js';
import type { Collection } from '../../metrics/gatherer.js';

/** A collection's families by name. It remembers which of them a table has asked for. */
export class Reading {
  readonly timeMillis: number;
  private readonly byName: ReadonlyMap<string, Family>;
  private readonly askedFor = new Set<string>();

  constructor({ timeMillis, families }: Pick<Collection, 'timeMillis' | 'families'>) {
    this.timeMillis = timeMillis;
    this.byName = new Map(families.map((family) => [family.metric.name, family]));
  }

  samples(name: string): readonly Sample[] {
    this.askedFor.add(name);
    return this.byName.get(name)?.samples ?? [];
  }

  /** Of a family without labels. */
  value(name: string): number | undefined {
    return this.samples(name)[0]?.value;
  }

  valuesBy(label: string, name: string): ReadonlyMap<string | undefined, number> {
    return new Map(this.samples(name).map(({ labels, value }) => [labels[label], value]));
  }

  /** The families that no table has asked for. */
  rest(): Family[] {
    return [...this.byName.values()].filter(({ metric }) => !this.askedFor.has(metric.name));
  }
}
