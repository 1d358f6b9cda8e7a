import { haveSameMetrics, type Family } from '../metrics/family.js';
import type { Metric } from '../metrics/metric.js';

/**
 * OpenMetrics names the family of the counter `x_total` `x`, and allows each name once. Where a text file brings an `x`
 * as well, the counter is written without a type, and so under its whole name.
 */
export class CounterNames {
  private last: readonly Family[] = [];
  private readonly standIns = new Map<Metric, Metric>();

  withoutClashes(families: readonly Family[]): readonly Family[] {
    const { standIns } = this;
    if (!haveSameMetrics(families, this.last)) this.findClashes(families.map(({ metric }) => metric));
    this.last = families;
    if (standIns.size === 0) return families;
    return families.map((family) => {
      const metric = standIns.get(family.metric);
      return metric === undefined ? family : { metric, samples: family.samples };
    });
  }

  private findClashes(metrics: readonly Metric[]): void {
    const clashing = new Set(metrics.map(({ name }) => `${name}_total`));
    this.standIns.clear();
    for (const metric of metrics) {
      if (metric.type === 'counter' && clashing.has(metric.name))
        this.standIns.set(metric, { ...metric, type: 'untyped' });
    }
  }
}
