// What "needs attention" means, for the status page and for `report`.
import type { Check, Severity } from './check.js';
import type { Readings } from './readings.js';
import { storageChecks } from './storage-checks.js';
import { systemChecks } from './system-checks.js';
import { collectorsWithFaults, uncheckedSources, unmeasuredMounts } from './unchecked.js';

export interface Finding {
  readonly severity: Severity | 'unknown';
  /** Empty for what could not be checked. */
  readonly alert: string;
  /** Holds names from the host, which the output must escape. */
  readonly text: string;
}

export const NOTHING_FOUND = 'Nothing needs attention.';

export const checks: readonly Check[] = [...storageChecks, ...systemChecks];

/** Hundreds of failed units must not push another kind of trouble out of sight. */
const MAX_OF_A_KIND = 5;

function shortened(texts: string[]): string[] {
  const more = texts.length - MAX_OF_A_KIND;
  return more > 1 ? [...texts.slice(0, MAX_OF_A_KIND), `And ${more} more of this kind.`] : texts;
}

/** The critical ones come first, and what could not be checked comes last. `withFaults` are names of collectors. */
export function findTrouble(readings: Readings, withFaults = collectorsWithFaults(readings)): Finding[] {
  const findings = checks.flatMap(({ alert, severity, find }) =>
    shortened(find(readings)).map((text) => ({ severity, alert, text })),
  );
  findings.sort((a, b) => Number(b.severity === 'critical') - Number(a.severity === 'critical'));
  const unchecked = [...uncheckedSources(readings, withFaults), ...shortened(unmeasuredMounts(readings))];
  return [...findings, ...unchecked.map((text): Finding => ({ severity: 'unknown', alert: '', text }))];
}
