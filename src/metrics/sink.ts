import type { Family } from './family.js';
import type { FieldMetrics, LabelNames, Metric } from './metric.js';
import { SeriesTable, type LabelValue } from './series-table.js';

/** Undefined means that the host has no such fact, and gives no series. */
export type Value = number | boolean | undefined;
export type LabelValues<Labels extends LabelNames> = { readonly [Index in keyof Labels]: LabelValue };

export interface SinkContents {
  readonly families: readonly Family[];
  readonly seriesCount: number;
  /** Undefined where no cap applied. */
  readonly omittedCount: number | undefined;
}

/** Where a collector puts its samples. It lives as long as the collector, and reuses the last collection's series. */
export class Sink {
  private readonly table = new SeriesTable((metric) => {
    if (!this.declared.includes(metric.template ?? metric)) throw new Error(`${metric.name} is not declared`);
  });
  private readonly wholeFamilies: Family[] = [];
  private seriesCount = 0;
  private omittedCount: number | undefined;

  constructor(
    private readonly declared: readonly Metric[],
    private readonly maxSeries = Infinity,
  ) {}

  add<Labels extends LabelNames>(metric: Metric<Labels>, value: Value, ...labelValues: LabelValues<Labels>): void {
    this.addSample(metric, value, labelValues);
  }

  /** A series with value 1 whose labels are the message. */
  addInfo<Labels extends LabelNames>(
    metric: Metric<Labels>,
    labels: Readonly<Record<Labels[number], LabelValue>>,
  ): void {
    const labelValues = metric.labelNames.map((name: Labels[number]) => labels[name]);
    this.addSample(metric, 1, labelValues);
  }

  addFields<Field extends string, Labels extends LabelNames>(
    { fields, metrics }: FieldMetrics<Field, Labels>,
    fact: Readonly<Record<NoInfer<Field>, Value>> | undefined,
    ...labelValues: LabelValues<Labels>
  ): void {
    if (fact === undefined) return;
    for (let index = 0; index < fields.length; index++) {
      this.addSample(metrics[index] as Metric, fact[fields[index] as Field], labelValues);
    }
  }

  /** A family that someone else declared, such as the author of a text file. False where it is over the cap. */
  addFamily(family: Family): boolean {
    if (this.seriesCount + family.samples.length > this.maxSeries) {
      this.omit(family.samples.length);
      return false;
    }
    this.seriesCount += family.samples.length;
    this.wholeFamilies.push(family);
    return true;
  }

  /** Says how many things a cap of the collector's own left out, be it none. */
  omit(count: number): void {
    this.omittedCount = (this.omittedCount ?? 0) + count;
  }

  /** Ends a collection. */
  finish(): SinkContents {
    const { seriesCount, omittedCount, wholeFamilies } = this;
    const built = this.table.finish();
    this.seriesCount = 0;
    this.omittedCount = undefined;
    const families = wholeFamilies.length === 0 ? built : built.concat(wholeFamilies.splice(0));
    return { families, seriesCount, omittedCount };
  }

  private addSample(metric: Metric, value: Value, labelValues: readonly LabelValue[]): void {
    if (value === undefined) return;
    if (this.seriesCount >= this.maxSeries) this.omit(1);
    else if (this.table.add(metric, typeof value === 'number' ? value : Number(value), labelValues)) this.seriesCount++;
  }
}
