import type { CollectorResult } from './collector-runner.js';
import type { Family } from './family.js';
import { counter, fieldMetrics, gauge } from './metric.js';
import { Sink } from './sink.js';

const duration = gauge('node_scrape_collector_duration_seconds', 'How long the collector took in this scrape.', [
  'collector',
]);
const outcome = fieldMetrics(['collector'], {
  success: gauge('node_scrape_collector_success', 'Whether the collector worked. Absent hardware is no failure.'),
  errorCount: counter('sysinfo_collector_errors_total', 'Sources that were unreadable, malformed or too slow.'),
  omittedCount: gauge(
    'sysinfo_collector_omitted_items',
    "Series or items that a cap left out of the collector's last run.",
  ),
});

export const healthMetrics = [duration, ...outcome.metrics];

/** The series about the collectors themselves. Durations change at every scrape, and outcomes hardly ever. */
export class Health {
  private readonly durations = new Sink([duration]);
  private readonly outcomes = new Sink(outcome.metrics);
  private results: readonly CollectorResult[] = [];
  private outcomeFamilies: readonly Family[] = [];

  familiesOf(results: readonly CollectorResult[]): readonly Family[] {
    const before = this.results;
    this.results = results;
    if (results.length !== before.length || !results.every((result, index) => isSameOutcome(result, before[index]))) {
      for (const result of results) this.outcomes.addFields(outcome, result, result.name);
      this.outcomeFamilies = this.outcomes.finish().families;
    }
    results.forEach(({ name, durationSeconds }) => this.durations.add(duration, durationSeconds, name));
    return this.durations.finish().families.concat(this.outcomeFamilies);
  }
}

function isSameOutcome(a: CollectorResult, b: CollectorResult | undefined): boolean {
  return a === b || (a.name === b?.name && outcome.fields.every((field) => a[field] === b[field]));
}
