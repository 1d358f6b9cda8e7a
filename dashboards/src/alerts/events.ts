// Conditions for counters of rare events, which must not be missed while a host's readings do not arrive.
import type { Alert } from './alert.js';

const LAST_DELIVERY = 'sysinfo_otlp_last_success_timestamp_seconds';

/**
 * Hosts that only push, in the 15 minutes after an outage: readings taken 12 minutes apart name the same last delivery.
 * A host that was switched off took no readings, so it has nothing to deliver late.
 */
const justBack = `${LAST_DELIVERY} offset 15m == ${LAST_DELIVERY} offset 27m unless on (job, instance) up`;

const inWindow = (counter: string): string => `increase(${counter}[15m]) > 0`;

/** `increase` needs a sample on each side of the event. A lower value than before is a reboot, and new events since. */
const acrossGap = (counter: string): string => `(${counter} > 0) != last_over_time(${counter}[1d] offset 15m)`;

/** A spool fills the gap afterwards, with samples that are already too old for the window. */
const deliveredLate = (counter: string): string => `increase(${counter}[1d]) > 0 and on (job, instance) (${justBack})`;

/** Holds for 15 minutes after Prometheus learns that one of the counters rose. */
export function rose(
  counters: readonly string[],
  wrap = (query: string): string => query,
): Pick<Alert, 'condition' | 'listed'> {
  const anyOf = (...ways: ((counter: string) => string)[]): string =>
    wrap(counters.flatMap((counter) => ways.map((way) => `(${way(counter)})`)).join(' or '));
  return { condition: anyOf(inWindow, acrossGap, deliveredLate), listed: anyOf(inWindow) };
}
