import type { CollectorResult } from './collector-runner.js';
import type { Family } from './family.js';
import { counter, fieldMetrics, gauge } from './metric.js';
import type { Sink } from './sink.js';

const health = fieldMetrics(['collector'], {
  durationSeconds: gauge('node_scrape_collector_duration_seconds', 'How long the collector took in this scrape.'),
  success: gauge('node_scrape_collector_success', 'Whether the collector worked. Absent hardware is no failure.'),
  errorCount: counter('sysinfo_collector_errors_total', 'Sources that were unreadable, malformed or too slow.'),
  omittedCount: gauge(
    'sysinfo_collector_omitted_items',
    "Series or items that a cap left out of the collector's last run.",
  ),
});

export const healthMetrics = health.metrics;

/** The series about the collectors themselves. `out` must declare `healthMetrics`. */
export function healthFamilies(out: Sink, results: readonly CollectorResult[]): readonly Family[] {
  for (const result of results) out.addFields(health, result, result.name);
  return out.finish().families;
}
