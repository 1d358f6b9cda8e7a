// What a request is made of. The SDK's types and serializers have one resource for each request, and no flags.
import type { Attributes } from '@opentelemetry/api';
import type { DataPoint, MetricData, ScopeMetrics } from '@opentelemetry/sdk-metrics';
import { sum } from '../../facts/sum.js';

/** Of DataPointFlags. */
export const NO_RECORDED_VALUE = 1;

export interface MarkedPoint<Value> extends DataPoint<Value> {
  /** The series is gone. A number is then not sent, so a back end that ignores the flag cannot take it for a reading. */
  readonly hasEnded?: boolean;
}

export interface ResourcePoints {
  readonly resource: { readonly attributes: Attributes; readonly schemaUrl?: string };
  readonly scopeMetrics: readonly ScopeMetrics[];
}

export function countPoints(resources: readonly ResourcePoints[]): number {
  const metrics = resources.flatMap(({ scopeMetrics }) => scopeMetrics.flatMap((scope) => scope.metrics));
  return sum(metrics, ({ dataPoints }) => dataPoints.length);
}

/** The points from index `start` up to `end`, counted through all metrics in order. */
export function slicePoints(resources: readonly ResourcePoints[], start: number, end: number): ResourcePoints[] {
  let passed = 0;
  const slice = (metric: MetricData): MetricData[] => {
    const dataPoints = metric.dataPoints.slice(Math.max(0, start - passed), Math.max(0, end - passed));
    passed += metric.dataPoints.length;
    return dataPoints.length === 0 ? [] : [{ ...metric, dataPoints } as MetricData];
  };
  return resources
    .map(({ resource, scopeMetrics }) => {
      const scopes = scopeMetrics.map(({ scope, metrics }) => ({ scope, metrics: metrics.flatMap(slice) }));
      return { resource, scopeMetrics: scopes.filter(({ metrics }) => metrics.length > 0) };
    })
    .filter(({ scopeMetrics }) => scopeMetrics.length > 0);
}
