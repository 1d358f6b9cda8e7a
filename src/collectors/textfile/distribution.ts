import type { Labels, Sample } from '../../metrics/family.js';

export const BOUND_LABELS = { histogram: 'le', summary: 'quantile' } as const;

/** The lines of one histogram or summary that have the same labels, in whatever order the file has them. */
export class Distribution {
  private readonly parts = new Map<number | '_sum' | '_count', number>();

  constructor(
    private readonly type: keyof typeof BOUND_LABELS,
    private readonly labels: Labels,
  ) {}

  /** A number is a bucket's bound or a quantile. False where that part is there already. */
  add(part: number | '_sum' | '_count', value: number): boolean {
    if (this.parts.has(part)) return false;
    this.parts.set(part, value);
    return true;
  }

  /** Buckets with no total, as in a file that is cut off between two lines. A total of 0 would contradict them. */
  get lacksTotal(): boolean {
    const { type, parts } = this;
    const hasBuckets = type === 'histogram' && [...parts.keys()].some((part) => typeof part === 'number');
    return hasBuckets && !parts.has('_count') && !parts.has(Infinity);
  }

  /** In the order that Prometheus expects, and whole. As in node_exporter, a missing sum or count is 0. */
  samples(): Sample[] {
    const { type, labels, parts } = this;
    const count = parts.get('_count') ?? parts.get(Infinity) ?? 0;
    if (type === 'histogram') this.add(Infinity, count);
    const bounds = [...parts.keys()].filter((part) => typeof part === 'number').sort((a, b) => a - b);
    return [
      ...bounds.map((bound) => ({
        labels: { ...labels, [BOUND_LABELS[type]]: formatBound(bound) },
        value: parts.get(bound) ?? 0,
        ...(type === 'histogram' && { suffix: '_bucket' as const }),
      })),
      { labels, suffix: '_sum', value: parts.get('_sum') ?? 0 },
      { labels, suffix: '_count', value: count },
    ];
  }
}

/** As Go writes numbers, so that `le="1e+06"` stays the series that it was under node_exporter. */
function formatBound(bound: number): string {
  if (!Number.isFinite(bound)) return bound > 0 ? '+Inf' : '-Inf';
  const size = Math.abs(bound);
  if (size === 0 || (size >= 1e-4 && size < 1e6)) return String(bound);
  return bound.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
}
