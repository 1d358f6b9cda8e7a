import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { sum } from '../facts/sum.js';

export function countPoints({ scopeMetrics }: ResourceMetrics): number {
  return sum(scopeMetrics, ({ metrics }) => sum(metrics, ({ dataPoints }) => dataPoints.length));
}

/** The same metrics, each changed. One that is left without points is left out. */
export function mapMetrics(whole: ResourceMetrics, change: (metric: MetricData) => MetricData): ResourceMetrics {
  const scopeMetrics = whole.scopeMetrics.map(({ scope, metrics }) => {
    return { scope, metrics: metrics.map(change).filter(({ dataPoints }) => dataPoints.length > 0) };
  });
  return { resource: whole.resource, scopeMetrics: scopeMetrics.filter(({ metrics }) => metrics.length > 0) };
}

/** Up to `partCount` parts with equally many points, in order. */
export function split(whole: ResourceMetrics, partCount: number): ResourceMetrics[] {
  const pointCount = countPoints(whole);
  const partSize = Math.ceil(pointCount / partCount);
  return Array.from({ length: Math.ceil(pointCount / partSize) }, (_, part) => {
    let passed = 0;
    return mapMetrics(whole, (metric) => {
      const from = part * partSize - passed;
      passed += metric.dataPoints.length;
      const dataPoints = metric.dataPoints.slice(Math.max(0, from), Math.max(0, from + partSize));
      return { ...metric, dataPoints } as MetricData;
    });
  });
}
