import type { Histogram } from '@opentelemetry/sdk-metrics';
import { seriesKey, type Labels, type Sample } from '../../metrics/family.js';
import type { Point } from './stream.js';

interface Parts {
  readonly attributes: Labels;
  readonly buckets: { readonly bound: number; readonly runningCount: number }[];
  sum?: number;
}

/** Undefined where OTLP's histogram cannot hold the samples: counts that are not whole, that fall, or lack +Inf. */
export function toHistograms(samples: readonly Sample[]): Point<Histogram>[] | undefined {
  const series = new Map<string, Parts>();
  for (const { labels, value, suffix } of samples) {
    const { le = '', ...attributes } = labels;
    const key = seriesKey({ labels: attributes });
    const parts = series.get(key) ?? { attributes, buckets: [] };
    series.set(key, parts);
    if (suffix === '_bucket')
      parts.buckets.push({ bound: parseFloat(le.replace(/inf$/i, 'Infinity')), runningCount: value });
    else if (suffix === '_sum') parts.sum = value;
  }
  const points = [...series.values()].map(toPoint);
  return points.every((point) => point !== undefined) ? points : undefined;
}

/** Prometheus counts everything up to a bound, OTLP what lies between two. */
function toPoint({ attributes, buckets, sum }: Parts): Point<Histogram> | undefined {
  buckets.sort((a, b) => a.bound - b.bound);
  const last = buckets.at(-1);
  const boundaries = buckets.slice(0, -1).map(({ bound }) => bound);
  const counts = buckets.map(({ runningCount }, index) => runningCount - (buckets[index - 1]?.runningCount ?? 0));
  const isSound =
    [...boundaries, sum ?? 0].every(Number.isFinite) &&
    counts.every((count) => Number.isSafeInteger(count) && count >= 0);
  if (last?.bound !== Infinity || !isSound) return undefined;
  return { attributes, value: { count: last.runningCount, sum, buckets: { boundaries, counts } } };
}
