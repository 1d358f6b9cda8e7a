import * as limits from '../../../src/attention/limits.js';
import { tableUsed } from '../measures.js';
import { fromAgents } from '../promql.js';
import { DURATION, PERCENT, RATE_WINDOW, type Alert } from './alert.js';
import { rose } from './events.js';

const nearInotifyLimit = (kind: string): string =>
  `sysinfo_inotify_${kind} / (sysinfo_inotify_${kind}_limit > 0) > ${limits.NEAR_LIMIT}`;

/** An offset that the kernel is steering towards 0 will mend itself. */
const lastingOffset =
  'abs(node_timex_offset_seconds) > 0.05 and node_timex_offset_seconds * deriv(node_timex_offset_seconds[5m]) >= 0';

/** Not every time daemon tells the kernel its offset. The margin is for a slow scrape. */
const offsetFromPrometheus = 'abs(node_time_seconds - timestamp(node_time_seconds)) > 30';

export const kernelAlerts: readonly Alert[] = [
  {
    name: 'SysinfoMemoryAlmostFull',
    severity: 'warning',
    condition: fromAgents(`1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes > ${limits.ALMOST_FULL}`),
    for: '15m',
    summary: 'Memory is almost full',
    detail: `uses ${PERCENT} of its memory.`,
  },
  {
    name: 'SysinfoMemoryPressure',
    severity: 'warning',
    condition: fromAgents(`rate(node_pressure_memory_stalled_seconds_total${RATE_WINDOW}) > 0.1`),
    for: '10m',
    summary: 'Work is stalled on memory',
    detail: `has all its busy tasks waiting for memory ${PERCENT} of the time.`,
  },
  {
    name: 'SysinfoIoPressure',
    severity: 'warning',
    condition: fromAgents(`rate(node_pressure_io_stalled_seconds_total${RATE_WINDOW}) > 0.3`),
    for: '30m',
    summary: 'Work is stalled on I/O',
    detail: `has all its busy tasks waiting for I/O ${PERCENT} of the time.`,
  },
  {
    name: 'SysinfoLoadHigh',
    severity: 'warning',
    // Unlike the alerts on pressure, this one needs no PSI.
    condition: 'node_load5 / sysinfo_cpu_threads > 2',
    for: '30m',
    summary: 'Work is queueing for CPUs or I/O',
    detail: 'has a load of {{ $value | humanize }} for each CPU.',
  },
  {
    name: 'SysinfoOomKill',
    severity: 'warning',
    ...rose(['node_vmstat_oom_kill'], fromAgents),
    summary: 'A process was killed for lack of memory',
    detail: 'has killed a process for lack of memory.',
  },
  {
    name: 'SysinfoKernelTableNearFull',
    severity: 'warning',
    condition: `${tableUsed} > ${limits.NEAR_LIMIT}`,
    for: '10m',
    summary: 'A kernel table or IPC limit is nearly used up',
    subject: 'resource',
    detail: `is at ${PERCENT} of its limit.`,
  },
  {
    name: 'SysinfoInotifyNearLimit',
    severity: 'warning',
    condition: `${nearInotifyLimit('watches')} or ${nearInotifyLimit('instances')}`,
    for: '10m',
    summary: 'A user is running out of inotify watches or instances',
    // The users of containers and of a directory service have no name here.
    subject: 'uid',
    detail: `is a user{{ with $labels.user }} ({{ . }}){{ end }} at ${PERCENT} of an inotify limit.`,
  },
  {
    name: 'SysinfoSysctlDrift',
    severity: 'warning',
    condition: 'sysinfo_sysctl_drift == 1',
    for: '30m',
    summary: 'A sysctl is not as expected',
    subject: 'name',
    detail: 'should be {{ $labels.expected }}.',
  },
  {
    name: 'SysinfoClockSkew',
    severity: 'warning',
    condition: fromAgents(`(${lastingOffset}) or ${offsetFromPrometheus}`),
    for: '10m',
    summary: 'The clock is wrong',
    detail: `has a clock that is off by ${DURATION}.`,
  },
  {
    name: 'SysinfoClockNotSynchronised',
    severity: 'warning',
    condition: fromAgents(
      `node_timex_sync_status == 0 and node_timex_maxerror_seconds >= ${limits.UNSYNCHRONISED_ERROR_SECONDS}`,
    ),
    for: '10m',
    summary: 'The clock is not synchronised',
    detail: 'does not synchronise its clock.',
  },
];
