// Every metric that the agent can give, for the reference page and for the checks of docs, dashboards and alerts.
import { reloadSuccessful } from '../src/cli/reload.js';
import { collectors } from '../src/collectors/index.js';
import { healthMetrics } from '../src/metrics/health.js';
import { declares, type Metric } from '../src/metrics/metric.js';
import { buildMetrics } from '../src/metrics/process-metrics.js';
import { pushMetrics } from '../src/otlp/prepare.js';
import { probeMetrics } from '../src/probe/metrics.js';
import { serverMetrics } from '../src/server/web-server.js';

export const agentMetrics: readonly Metric[] = [
  ...healthMetrics,
  ...buildMetrics,
  reloadSuccessful,
  ...serverMetrics,
  ...pushMetrics,
  ...probeMetrics,
];

export const allMetrics: readonly Metric[] = [...collectors.flatMap(({ metrics }) => metrics), ...agentMetrics];

export function isDeclared(name: string): boolean {
  return allMetrics.some((metric) => declares(metric, name));
}
