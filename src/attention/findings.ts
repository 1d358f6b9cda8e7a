// What "needs attention" means, for the status page and for `report`.
import type { Check, Severity } from './check.js';
import type { Readings } from './readings.js';
import { storageChecks } from './storage-checks.js';
import { systemChecks } from './system-checks.js';

export interface Finding {
  readonly severity: Severity;
  readonly alert: string;
  /** Holds names from the host, which the output must escape. */
  readonly text: string;
}

export const NOTHING_FOUND = 'Nothing needs attention.';

export const checks: readonly Check[] = [...storageChecks, ...systemChecks];

/** Hundreds of failed units must not push another kind of trouble out of sight. */
const MAX_OF_A_KIND = 5;

/** The critical ones come first. */
export function findTrouble(readings: Readings): Finding[] {
  const findings = checks.flatMap(({ alert, severity, find }) => {
    const texts = find(readings);
    const more = texts.length - MAX_OF_A_KIND;
    const shown = more > 1 ? [...texts.slice(0, MAX_OF_A_KIND), `And ${more} more of this kind.`] : texts;
    return shown.map((text) => ({ severity, alert, text }));
  });
  return findings.sort((a, b) => Number(b.severity === 'critical') - Number(a.severity === 'critical'));
}
