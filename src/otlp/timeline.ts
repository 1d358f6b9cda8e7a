import { ValueType, type HrTime } from '@opentelemetry/api';
import {
  AggregationTemporality,
  DataPointType,
  type DataPoint,
  type Histogram,
  type MetricData,
} from '@opentelemetry/sdk-metrics';
import { EndedSeries } from './ended-series.js';
import type { Origin, Point, Stream } from './names/stream.js';
import { keyOf } from './series-key.js';

export type Temporality = 'cumulative' | 'delta';

interface Total {
  readonly startMillis: number;
  readonly value: unknown;
}

/** The increase, or undefined where the total has started anew. */
type Subtract<Value> = (now: Value, before: Value) => Value | undefined;

/** One metric's totals, by attributes, as last seen. */
interface Totals {
  readonly timeMillis: number;
  readonly byKey: ReadonlyMap<string, Total>;
  missedReadings: number;
}

interface Moment {
  readonly timeMillis: number;
  readonly time: HrTime;
  readonly totals: Map<string, Totals>;
  /** Nearly all points start at one of a few times. */
  readonly startTimes: Map<number, HrTime>;
}

/** How many readings in a row a metric's totals outlast while a collector fails. */
const MAX_MISSED_READINGS = 60;

/** Gives points their start times, and turns totals into increases where those are wanted. */
export class Timeline {
  /** By metric. A series that has gone is forgotten. */
  private previous: ReadonlyMap<string, Totals> | undefined;
  private readonly endedSeries: EndedSeries | undefined;

  constructor(
    private readonly temporality: Temporality,
    private readonly originMillis: Readonly<Record<Origin, number | undefined>>,
    /** `marksEnds` is only for an exporter that can send a point's flags. */
    { marksEnds = false } = {},
  ) {
    this.endedSeries = marksEnds ? new EndedSeries() : undefined;
  }

  /** Where a collector has failed, a metric that is missing has most likely gone on counting, and is not forgotten. */
  advance(streams: readonly Stream[], timeMillis: number, hasFailures = false): MetricData[] {
    const now: Moment = { timeMillis, time: toHrTime(timeMillis), totals: new Map(), startTimes: new Map() };
    const metrics = streams.filter(({ points }) => points.length > 0).map((stream) => this.toMetric(stream, now));
    for (const [name, totals] of hasFailures ? (this.previous ?? []) : []) {
      if (!now.totals.has(name) && ++totals.missedReadings <= MAX_MISSED_READINGS) now.totals.set(name, totals);
    }
    this.previous = now.totals;
    const living = metrics.filter(({ dataPoints }) => dataPoints.length > 0);
    return this.endedSeries?.mark(living, now.time) ?? living;
  }

  private toMetric(stream: Stream, now: Moment): MetricData {
    const { name, unit, description, kind } = stream;
    // A counter can outgrow a signed integer. As a double it loses precision, but does not wrap.
    const isInteger = kind !== 'histogram' && stream.isInteger && stream.points.every(isSafeInteger);
    const descriptor = { name, unit, description, valueType: isInteger ? ValueType.INT : ValueType.DOUBLE };
    const isDelta = this.temporality === 'delta' && (kind === 'counter' || kind === 'histogram');
    const aggregationTemporality = isDelta ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE;
    const originMillis = this.originMillis[stream.origin] ?? now.timeMillis;
    if (kind === 'histogram') {
      const dataPoints = this.follow(stream, subtractHistograms, originMillis, now);
      return { descriptor, aggregationTemporality, dataPointType: DataPointType.HISTOGRAM, dataPoints };
    }
    const isMonotonic = kind === 'counter';
    const dataPoints = isMonotonic
      ? this.follow(stream, subtractNumbers, originMillis, now)
      : stream.points.map((point) => timed(point, originMillis, now));
    if (kind === 'gauge') return { descriptor, aggregationTemporality, dataPointType: DataPointType.GAUGE, dataPoints };
    return { descriptor, aggregationTemporality, dataPointType: DataPointType.SUM, isMonotonic, dataPoints };
  }

  private follow<Value>(
    { name, points }: { readonly name: string; readonly points: readonly Point<Value>[] },
    subtract: Subtract<Value>,
    originMillis: number,
    now: Moment,
  ): DataPoint<Value>[] {
    const earlier = this.previous?.get(name);
    const previousMillis = earlier?.timeMillis ?? originMillis;
    // A start equal to the time means "unknown": a series that turns up later may have been counting for long.
    const newStartMillis = this.previous === undefined ? originMillis : now.timeMillis;
    const byKey = new Map<string, Total>();
    now.totals.set(name, { timeMillis: now.timeMillis, byKey, missedReadings: 0 });
    const dataPoints: DataPoint<Value>[] = [];
    for (const point of points) {
      const { attributes, value } = point;
      const key = keyOf(attributes);
      const before = earlier?.byKey.get(key);
      const increase = before && subtract(value, before.value as Value);
      const hasFallen = before !== undefined && increase === undefined;
      const startMillis = hasFallen ? previousMillis + 1 : (before?.startMillis ?? newStartMillis);
      // After the clock is set back the start moves once. If it followed the clock, every point would be a reset.
      byKey.set(key, { startMillis: Math.min(startMillis, now.timeMillis), value });
      if (this.temporality === 'cumulative') dataPoints.push(timed(point, startMillis, now));
      else if (before !== undefined)
        dataPoints.push(timed({ attributes, value: increase ?? value }, previousMillis, now));
    }
    return dataPoints;
  }
}

/** The clock may have been set back since the start. */
function timed<Value>({ attributes, value }: Point<Value>, startMillis: number, now: Moment): DataPoint<Value> {
  const startTime = now.startTimes.get(startMillis) ?? toHrTime(Math.min(startMillis, now.timeMillis));
  now.startTimes.set(startMillis, startTime);
  return { attributes, value, startTime, endTime: now.time };
}

function isSafeInteger({ value }: Point): boolean {
  return Number.isSafeInteger(value);
}

export function toHrTime(millis: number): HrTime {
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
