import { sum } from '../facts/sum.js';
import type { FieldMetrics, LabelNames, Metric } from '../metrics/metric.js';
import type { LabelValue } from '../metrics/series-table.js';
import { Sink, type LabelValues, type Value } from '../metrics/sink.js';

export const MAX_REPORT_SERIES = 50_000;
export const MAX_REPORT_LABEL_CHARACTERS = 8_000_000;

/**
 * For another host's facts. One long name may label thousands of series, so a small report could ask for gigabytes.
 * Samples count as they are offered, because finding one to be a repeat costs as much as keeping it.
 */
export class BoundedSink extends Sink {
  private offeredSeries = 0;
  private offeredCharacters = 0;

  override add<Labels extends LabelNames>(metric: Metric<Labels>, value: Value, ...labels: LabelValues<Labels>): void {
    if (value !== undefined && this.admits(labels)) super.add(metric, value, ...labels);
  }

  override addInfo<Labels extends LabelNames>(
    metric: Metric<Labels>,
    labels: Readonly<Record<Labels[number], LabelValue>>,
  ): void {
    if (this.admits(labels)) super.addInfo(metric, labels);
  }

  override addFields<Field extends string, Labels extends LabelNames>(
    { fields, metrics }: FieldMetrics<Field, Labels>,
    fact: Readonly<Record<NoInfer<Field>, Value>> | undefined,
    ...labels: LabelValues<Labels>
  ): void {
    metrics.forEach((metric, index) => this.add(metric, fact?.[fields[index] as Field], ...labels));
  }

  private admits(labels: Readonly<Record<string, LabelValue>> | readonly LabelValue[]): boolean {
    const characters =
      this.offeredSeries < MAX_REPORT_SERIES
        ? this.offeredCharacters + sum(Object.values(labels), (label) => String(label ?? '').length)
        : Infinity;
    if (characters > MAX_REPORT_LABEL_CHARACTERS) {
      this.omit(1);
      return false;
    }
    this.offeredSeries++;
    this.offeredCharacters = characters;
    return true;
  }
}
