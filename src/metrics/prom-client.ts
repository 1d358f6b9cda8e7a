// The parts of prom-client that the command uses. The library imports none of this: its caller brings the registry.
// The package's index also loads cluster, https and the default collectors, which cost 8 MiB more than these three.
import Counter from 'prom-client/lib/counter.js';
import Gauge from 'prom-client/lib/gauge.js';
import Registry from 'prom-client/lib/registry.js';
import type { LabelNames, Metric } from './metric.js';
import type { OwnMetrics } from './own-metrics.js';

export const CONTENT_TYPES = { text: Registry.PROMETHEUS_CONTENT_TYPE, openmetrics: Registry.OPENMETRICS_CONTENT_TYPE };

export function ownCounter<Labels extends LabelNames>(
  own: OwnMetrics,
  metric: Metric<Labels>,
): Counter<Labels[number]> {
  return own.register(metric, new Counter({ ...metric, registers: [] }));
}

export function ownGauge<Labels extends LabelNames>(own: OwnMetrics, metric: Metric<Labels>): Gauge<Labels[number]> {
  return own.register(metric, new Gauge({ ...metric, registers: [] }));
}
