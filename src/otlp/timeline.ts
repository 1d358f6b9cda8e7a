import { ValueType, type HrTime } from '@opentelemetry/api';
import {
  AggregationTemporality,
  DataPointType,
  type DataPoint,
  type Histogram,
  type MetricData,
} from '@opentelemetry/sdk-metrics';
import type { Origin, Point, Stream } from './names/stream.js';

export type Temporality = 'cumulative' | 'delta';

interface Total {
  readonly startMillis: number;
  readonly value: unknown;
}

/** The increase, or undefined where the total has started anew. */
type Subtract<Value> = (now: Value, before: Value) => Value | undefined;

/** Gives points their start times, and turns totals into increases where those are wanted. */
export class Timeline {
  /** The totals of the previous reading only, so that a series that has gone is forgotten. */
  private previous: { readonly timeMillis: number; readonly totals: ReadonlyMap<string, Total> } | undefined;

  constructor(
    private readonly temporality: Temporality,
    private readonly originMillis: Readonly<Record<Origin, number | undefined>>,
  ) {}

  advance(streams: readonly Stream[], timeMillis: number): MetricData[] {
    const totals = new Map<string, Total>();
    const metrics = streams.map((stream) => this.toMetric(stream, timeMillis, totals));
    this.previous = { timeMillis, totals };
    return metrics.filter(({ dataPoints }) => dataPoints.length > 0);
  }

  private toMetric(stream: Stream, timeMillis: number, totals: Map<string, Total>): MetricData {
    const { name, unit, description } = stream;
    const originMillis = this.originMillis[stream.origin] ?? timeMillis;
    const endTime = toHrTime(timeMillis);
    // The clock may have been set back since the start.
    const timed = <Value>({ attributes, value }: Point<Value>, startMillis: number): DataPoint<Value> => {
      return { attributes, value, startTime: toHrTime(Math.min(startMillis, timeMillis)), endTime };
    };
    const accumulated = <Value>(points: readonly Point<Value>[], subtract: Subtract<Value>): DataPoint<Value>[] =>
      points.flatMap((point) => {
        const key = name + JSON.stringify(point.attributes);
        const before = this.previous?.totals.get(key);
        if (this.previous === undefined || before === undefined) {
          // A start equal to the time means "unknown": a series that turns up later may have counted for long.
          const startMillis = this.previous === undefined ? originMillis : timeMillis;
          totals.set(key, { startMillis, value: point.value });
          return this.temporality === 'delta' ? [] : timed(point, startMillis);
        }
        const increase = subtract(point.value, before.value as Value);
        const startMillis = increase === undefined ? this.previous.timeMillis + 1 : before.startMillis;
        totals.set(key, { startMillis, value: point.value });
        if (this.temporality === 'cumulative') return timed(point, startMillis);
        return timed({ ...point, value: increase ?? point.value }, this.previous.timeMillis);
      });

    // A 64-bit integer cannot hold every counter, nor a double every such integer.
    const isInteger = 'isInteger' in stream && stream.isInteger && stream.points.every(isSafeInteger);
    const isDelta = this.temporality === 'delta' && (stream.kind === 'counter' || stream.kind === 'histogram');
    const shared = {
      descriptor: { name, unit, description, valueType: isInteger ? ValueType.INT : ValueType.DOUBLE },
      aggregationTemporality: isDelta ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE,
    };
    if (stream.kind === 'histogram') {
      const dataPoints = accumulated(stream.points, subtractHistograms);
      return { ...shared, dataPointType: DataPointType.HISTOGRAM, dataPoints };
    }
    const isMonotonic = stream.kind === 'counter';
    const dataPoints = isMonotonic
      ? accumulated(stream.points, subtractNumbers)
      : stream.points.map((point) => timed(point, originMillis));
    if (stream.kind === 'gauge') return { ...shared, dataPointType: DataPointType.GAUGE, dataPoints };
    return { ...shared, dataPointType: DataPointType.SUM, isMonotonic, dataPoints };
  }
}

function isSafeInteger({ value }: Point): boolean {
  return Number.isSafeInteger(value);
}

function toHrTime(millis: number): HrTime {
  return [Math.floor(millis / 1000), Math.floor(millis % 1000) * 1e6];
}

function subtractNumbers(now: number, before: number): number | undefined {
  return now >= before ? now - before : undefined;
}

function subtractHistograms(now: Histogram, before: Histogram): Histogram | undefined {
  const { boundaries } = now.buckets;
  const counts = now.buckets.counts.map((count, index) => count - (before.buckets.counts[index] ?? 0));
  if (boundaries.join() !== before.buckets.boundaries.join() || counts.some((count) => count < 0)) return undefined;
  const sum = now.sum === undefined ? undefined : now.sum - (before.sum ?? 0);
  return { count: now.count - before.count, sum, buckets: { boundaries, counts } };
}
