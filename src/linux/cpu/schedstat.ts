// /proc/schedstat, as Documentation/scheduler/sched-stats.rst describes it from version 15 on.
import type { Fault, Host } from '../../host/host.js';
import { badLine, columns, completeLines, splitFields } from '../parse/table.js';
import { decimal, nanos } from '../parse/values.js';

/** After the CPU's name come six counts of calls and wake-ups. */
const FIRST_TIME_COLUMN = 7;

const timesRow = columns({ runningSeconds: nanos, waitingSeconds: nanos, timeslices: decimal });
export type SchedulerTimes = NonNullable<ReturnType<typeof timesRow>>;

function parseSchedstat(text: string, fault: Fault): Map<number, SchedulerTimes> {
  const cpus = new Map<number, SchedulerTimes>();
  for (const line of completeLines(text, fault)) {
    if (!line.startsWith('cpu')) continue;
    const fields = splitFields(line);
    const [cpu, times] = [decimal(fields[0]?.slice('cpu'.length)), timesRow(fields, FIRST_TIME_COLUMN)];
    if (cpu === undefined || times === undefined) fault(badLine(line));
    else cpus.set(cpu, times);
  }
  return cpus;
}

export function readSchedulerTimes(host: Host): ReadonlyMap<number, SchedulerTimes> {
  return host.parse('/proc/schedstat', parseSchedstat) ?? new Map();
}
