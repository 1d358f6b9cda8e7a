import { fieldMetrics, gauge, type Metric } from '../metrics/metric.js';
import { reportMetrics } from '../report/own-metrics.js';

export const outcomeMetrics = fieldMetrics([], {
  success: gauge('probe_success', "Whether the target's report was fetched and read."),
  durationSeconds: gauge('probe_duration_seconds', 'How long the probe took.'),
  ageSeconds: gauge('sysinfo_report_age_seconds', 'Time since the report was made.'),
});

export const probeMetrics: readonly Metric[] = [...outcomeMetrics.metrics, ...reportMetrics];
