// What a request is made of. The SDK's types and serializers have one resource for each request, and no flags.
import type { Attributes } from '@opentelemetry/api';
import type { DataPoint, ScopeMetrics } from '@opentelemetry/sdk-metrics';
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
