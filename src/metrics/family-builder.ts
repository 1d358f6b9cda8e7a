import { wellFormed } from '../text/bytes.js';
import type { Family, Labels, Sample } from './family.js';
import type { Metric } from './metric.js';

/** An undefined label value is the empty one. */
export type LabelValue = string | number | undefined;

interface Series {
  labelValues: readonly LabelValue[];
  sample: Sample;
}

/**
 * Builds one metric's family, collection after collection. A collector nearly always adds the same series in the same
 * order as last time, so each is first compared with the one at its position: no key is built and nothing is hashed.
 */
export class FamilyBuilder {
  private readonly series: Series[] = [];
  private count = 0;
  private family: Family | undefined;
  /** Set from the first series that is out of order until the collection ends. */
  private reordering: { readonly added: Set<string>; readonly displaced: Map<string, Series> } | undefined;

  constructor(private readonly metric: Metric) {}

  /** False where the series was already added in this collection. The first value stands. */
  add(value: number, labelValues: readonly LabelValue[]): boolean {
    const expected = this.reordering === undefined ? this.series[this.count] : undefined;
    const isExpected = expected !== undefined && areEqual(expected.labelValues, labelValues);
    const series = isExpected ? expected : this.place(value, labelValues);
    if (series === undefined) return false;
    if (!Object.is(series.sample.value, value)) {
      series.sample = { labels: series.sample.labels, value };
      this.family = undefined;
    }
    this.count++;
    return true;
  }

  /** Ends the collection and forgets the series that were not added in it. Undefined where none was. */
  finish(): Family | undefined {
    if (this.count < this.series.length) {
      this.series.length = this.count;
      this.family = undefined;
    }
    this.count = 0;
    this.reordering = undefined;
    if (this.series.length === 0) return undefined;
    return (this.family ??= { metric: this.metric, samples: this.series.map(({ sample }) => sample) });
  }

  private place(value: number, labelValues: readonly LabelValue[]): Series | undefined {
    this.reordering ??= {
      displaced: new Map(this.series.splice(this.count).map((series) => [keyOf(series.labelValues), series])),
      added: new Set(this.series.map((series) => keyOf(series.labelValues))),
    };
    this.family = undefined;
    const key = keyOf(labelValues);
    if (this.reordering.added.has(key)) return undefined;
    this.reordering.added.add(key);
    const series = this.reordering.displaced.get(key) ?? {
      labelValues,
      sample: { labels: this.labelsOf(labelValues), value },
    };
    series.labelValues = labelValues;
    this.series.push(series);
    return series;
  }

  private labelsOf(labelValues: readonly LabelValue[]): Labels {
    return Object.fromEntries(this.metric.labelNames.map((name, index) => [name, labelText(labelValues[index])]));
  }
}

function labelText(value: LabelValue): string {
  return wellFormed(String(value ?? ''));
}

/** From the values as they are exposed: two names that differ only in undecodable bytes are one series. */
function keyOf(labelValues: readonly LabelValue[]): string {
  return JSON.stringify(labelValues.map(labelText));
}

function areEqual(a: readonly LabelValue[], b: readonly LabelValue[]): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return a.length === b.length;
}
