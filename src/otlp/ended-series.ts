// A back end cannot tell a series that has ended from one that is late, and goes on showing it for five minutes.
import type { HrTime } from '@opentelemetry/api';
import { AggregationTemporality, type DataPoint, type MetricData } from '@opentelemetry/sdk-metrics';
import type { MarkedPoint } from './encoding/request.js';
import { attributesOfKey, keyOf } from './series-key.js';

interface Sent {
  /** Without its points. */
  readonly metric: MetricData;
  /** A histogram's last point must have its buckets, each of which is a series in Prometheus. */
  readonly values: ReadonlyMap<string, unknown>;
}

export class EndedSeries {
  private sentByName = new Map<string, Sent>();

  /** The same metrics, with one last point for each series that the last reading had and this one lacks. */
  mark(metrics: readonly MetricData[], time: HrTime): MetricData[] {
    const before = this.sentByName;
    this.sentByName = new Map();
    const byName = new Map(metrics.map((metric) => [metric.descriptor.name, metric]));
    // An increase says nothing about the time after it.
    for (const metric of metrics.filter((one) => one.aggregationTemporality !== AggregationTemporality.DELTA)) {
      const values = new Map<string, unknown>();
      for (const { attributes, value } of metric.dataPoints)
        values.set(keyOf(attributes), typeof value === 'number' ? 0 : value);
      this.sentByName.set(metric.descriptor.name, { metric: { ...metric, dataPoints: [] }, values });
    }
    const marked = [...metrics];
    before.forEach((sent, name) => {
      const current = this.sentByName.get(name)?.values;
      const ended: MarkedPoint<unknown>[] = [];
      sent.values.forEach((value, key) => {
        const attributes = current?.has(key) === true ? undefined : attributesOfKey(key);
        if (attributes !== undefined) ended.push({ attributes, value, startTime: time, endTime: time, hasEnded: true });
      });
      if (ended.length === 0) return;
      const living = byName.get(name);
      if (living?.dataPointType === sent.metric.dataPointType) {
        const dataPoints = (living.dataPoints as DataPoint<unknown>[]).concat(ended);
        marked[metrics.indexOf(living)] = { ...living, dataPoints } as MetricData;
      } else {
        marked.push({ ...sent.metric, dataPoints: ended } as MetricData);
      }
    });
    return marked;
  }
}
