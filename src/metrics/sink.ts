import type { Family } from './family.js';
import type { FieldMetrics, LabelNames, Metric } from './metric.js';
import { SeriesTable, type LabelValue, type Value } from './series-table.js';

export type { Value };
export type LabelValues<Labels extends LabelNames> = { readonly [Index in keyof Labels]: LabelValue };

export interface SinkContents {
  readonly families: readonly Family[];
  readonly seriesCount: number;
  /** Undefined where no cap applied. */
  readonly omittedCount: number | undefined;
}

/** Where a collector puts its samples. It lives as long as the collector, and reuses the last collection's series. */
export class Sink {
  private readonly tables = new Map<Metric | FieldMetrics, SeriesTable>();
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
    declaration: FieldMetrics<Field, Labels>,
    fact: Readonly<Record<NoInfer<Field>, Value>> | undefined,
    ...labelValues: LabelValues<Labels>
  ): void {
    if (fact === undefined) return;
    const { fields, metrics } = declaration;
    if (this.seriesCount >= this.maxSeries) {
      this.omit(fields.filter((field) => fact[field] !== undefined).length);
      return;
    }
    const table = this.tables.get(declaration) ?? this.newTable(declaration, metrics);
    const row = table.claim(labelValues);
    if (row === undefined) return;
    for (let column = 0; column < fields.length; column++) {
      let value: Value = fact[fields[column] as Field];
      if (value !== undefined && this.seriesCount++ >= this.maxSeries) {
        this.seriesCount--;
        this.omit(1);
        value = undefined;
      }
      if (value !== row.samples[column]?.value) table.set(row, column, value);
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
    const families: Family[] = [];
    this.tables.forEach((table, declaration) => table.finish(families) || this.tables.delete(declaration));
    this.seriesCount = 0;
    this.omittedCount = undefined;
    const all = wholeFamilies.length === 0 ? families : families.concat(wholeFamilies.splice(0));
    return { families: all, seriesCount, omittedCount };
  }

  private addSample(metric: Metric, value: Value, labelValues: readonly LabelValue[]): void {
    if (value === undefined) return;
    if (this.seriesCount >= this.maxSeries) {
      this.omit(1);
      return;
    }
    const table = this.tables.get(metric) ?? this.newTable(metric, [metric]);
    const row = table.claim(labelValues);
    if (row === undefined) return;
    this.seriesCount++;
    if (value !== row.samples[0]?.value) table.set(row, 0, value);
  }

  private newTable(declaration: Metric | FieldMetrics, metrics: readonly Metric[]): SeriesTable {
    const stranger = metrics.find((metric) => !this.declared.includes(metric.template ?? metric));
    if (stranger !== undefined) throw new Error(`${stranger.name} is not declared`);
    const table = new SeriesTable(metrics);
    this.tables.set(declaration, table);
    return table;
  }
}
