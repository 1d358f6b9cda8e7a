import { wellFormed } from '../text/bytes.js';
import type { Family, Labels, Sample } from './family.js';
import type { Metric } from './metric.js';

/** An undefined label value is the empty one. */
export type LabelValue = string | number | undefined;

interface Group {
  readonly metric: Metric;
  readonly series: Map<string, Series>;
  /** Undefined from a change until the end of that collection. */
  family: Family | undefined;
}

interface LabelSet {
  readonly labelValues: readonly LabelValue[];
  readonly labels: Labels;
  readonly key: string;
}

interface Series {
  readonly group: Group;
  readonly key: string;
  sample: Sample;
}

/**
 * One collector's series, collection after collection. A collector nearly always adds the same series in the same order
 * as last time, so each is compared with what stood at its place. Only from the first that differs are keys built.
 */
export class SeriesTable {
  /** What the last collection added, in order: each metric followed by its label values. */
  private readonly tape: (Metric | LabelValue)[] = [];
  /** For each addition on the tape, its value and its series. A repeat of an earlier series has none. */
  private readonly values: number[] = [];
  private readonly series: (Series | undefined)[] = [];
  private readonly groups = new Map<Metric, Group>();
  private families: readonly Family[] | undefined;
  private lastLabelSet: LabelSet | undefined;
  private tapePosition = 0;
  private additions = 0;
  /** From the first difference on: the last collection's series that this one has not added yet. */
  private displaced: Set<Series> | undefined;

  /** `onNewMetric` may throw to refuse one. */
  constructor(private readonly onNewMetric: (metric: Metric) => void) {}

  /** False where the series was already added in this collection. The first value stands. */
  add(metric: Metric, value: number, labelValues: readonly LabelValue[]): boolean {
    const { tape, tapePosition, additions } = this;
    let isExpected = tape[tapePosition] === metric;
    for (let index = 0; isExpected && index < labelValues.length; index++) {
      isExpected = tape[tapePosition + 1 + index] === labelValues[index];
    }
    if (!isExpected) this.append(metric, value, labelValues);
    this.tapePosition += 1 + labelValues.length;
    this.additions++;

    const series = this.series[additions];
    if (series !== undefined && this.values[additions] !== value) {
      this.values[additions] = value;
      series.sample = { labels: series.sample.labels, value };
      series.group.family = this.families = undefined;
    }
    return series !== undefined;
  }

  /** Ends the collection, and forgets the series that were not added in it. */
  finish(): readonly Family[] {
    if (this.additions < this.series.length) this.cutTape();
    if (this.displaced !== undefined) this.dropDisplaced(this.displaced);
    this.tapePosition = this.additions = 0;
    this.lastLabelSet = undefined;
    return (this.families ??= Array.from(this.groups.values(), (group) => (group.family ??= familyOf(group))));
  }

  private append(metric: Metric, value: number, labelValues: readonly LabelValue[]): void {
    const displaced = this.displaced ?? this.cutTape();
    const group = this.groups.get(metric) ?? this.newGroup(metric);
    const { key, labels } = this.labelSet(metric, labelValues);
    let series = group.series.get(key);
    if (series === undefined) {
      series = { group, key, sample: { labels, value } };
      group.series.set(key, series);
      group.family = this.families = undefined;
    } else if (!displaced.delete(series)) {
      series = undefined;
    }
    this.tape.push(metric, ...labelValues);
    this.values.push(series?.sample.value ?? value);
    this.series.push(series);
  }

  /** The fields of one fact come one after another, and share their labels. */
  private labelSet({ labelNames }: Metric, labelValues: readonly LabelValue[]): LabelSet {
    if (this.lastLabelSet?.labelValues === labelValues) return this.lastLabelSet;
    const texts = labelValues.map((labelValue) => wellFormed(String(labelValue ?? '')));
    const labels = Object.fromEntries(labelNames.map((name, index) => [name, texts[index] ?? '']));
    // From the values as they are exposed: two names that differ only in undecodable bytes are one series.
    return (this.lastLabelSet = { labelValues, labels, key: JSON.stringify(texts) });
  }

  private cutTape(): Set<Series> {
    this.tape.length = this.tapePosition;
    this.values.length = this.additions;
    return (this.displaced = new Set(this.series.splice(this.additions).filter((series) => series !== undefined)));
  }

  private newGroup(metric: Metric): Group {
    this.onNewMetric(metric);
    const group = { metric, series: new Map<string, Series>(), family: undefined };
    this.groups.set(metric, group);
    return group;
  }

  private dropDisplaced(displaced: ReadonlySet<Series>): void {
    for (const { group, key } of displaced) {
      group.series.delete(key);
      group.family = this.families = undefined;
      if (group.series.size === 0) this.groups.delete(group.metric);
    }
    this.displaced = undefined;
  }
}

function familyOf({ metric, series }: Group): Family {
  const samples: Sample[] = [];
  series.forEach(({ sample }) => samples.push(sample));
  return { metric, samples };
}
