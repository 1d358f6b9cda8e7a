import type { Labels } from '../metrics/family.js';
import type { Readings } from './readings.js';

export type Severity = 'critical' | 'warning';

/** One kind of trouble that a single reading can show. Trends need history, and are left to the alerts. */
export interface Check {
  /** The alert for the same trouble, whose runbook entry says what to do. */
  readonly alert: string;
  readonly severity: Severity;
  /** A sentence for each part of the host that has this trouble. */
  readonly find: (readings: Readings) => string[];
}

/** For trouble that shows in one metric. `describe` gives false for a healthy series. */
export function eachSeries(
  metric: string,
  describe: (value: number, label: (name: string) => string) => string | false,
): Check['find'] {
  return (readings) => readings.all(metric).flatMap(({ value, labels }) => describe(value, textOf(labels)) || []);
}

/** For trouble that shows in two metrics with the same labels, such as a use and its limit. */
export function eachPair(
  metrics: readonly [string, string],
  describe: (first: number, second: number, label: (name: string) => string) => string | false,
): Check['find'] {
  const keyOf = (labels: Labels): string => JSON.stringify(labels);
  return (readings) => {
    const seconds = new Map(readings.all(metrics[1]).map(({ labels, value }) => [keyOf(labels), value]));
    return readings.all(metrics[0]).flatMap(({ labels, value }) => {
      const second = seconds.get(keyOf(labels));
      return second === undefined ? [] : describe(value, second, textOf(labels)) || [];
    });
  };
}

function textOf(labels: Labels): (name: string) => string {
  return (name) => labels[name] ?? '';
}

/** Anchored, as in a PromQL matcher. */
export function wholly(pattern: string): RegExp {
  return new RegExp(`^(?:${pattern})$`);
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}
