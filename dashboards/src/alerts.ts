// The one source of deploy/alerts.yml, the chart's PrometheusRule and the Fleet dashboard's list of problems.
// No rule aggregates a target's labels away, so those that route an alert, such as cluster or team, reach it.
import { availableBytes, freeInodes, hungMounts, inodesUsed, spaceUsed, tableUsed } from './measures.js';
import { AGENT, fromAgents } from './promql.js';

export interface Alert {
  readonly name: string;
  readonly severity: 'critical' | 'warning' | 'info';
  readonly condition: string;
  readonly for?: string;
  readonly summary: string;
  /** The label that tells which part of the host is meant. */
  readonly subject?: string;
  /** Follows the host's name and the subject. */
  readonly detail: string;
}

export const RATE_WINDOW = '[5m]';

const DAY_SECONDS = 86_400;
const PERCENT = '{{ $value | humanizePercentage }}';
const DURATION = '{{ $value | humanizeDuration }}';

const runsOutInADay = (free: string): string => `predict_linear(${free}[6h], ${DAY_SECONDS}) < 0`;

/** A renewal leaves the old line in the file, so only a feature's last day counts, and none if it is permanent. */
const licenceSecondsLeft =
  '(max without (expires, version) (sysinfo_license_expiry_timestamp_seconds) ' +
  'unless ignoring (expires, version) sysinfo_license_info{expires="permanent"}) - time()';

export const alerts: readonly Alert[] = [
  {
    name: 'SysinfoFilesystemAlmostFull',
    severity: 'critical',
    // 5% of a large volume is still a lot of room.
    condition: fromAgents(`(${spaceUsed}) > 0.95 and ${availableBytes} < 50 * 2^30`),
    for: '15m',
    summary: 'A filesystem is almost full',
    subject: 'mountpoint',
    detail: `is ${PERCENT} full.`,
  },
  {
    name: 'SysinfoFilesystemFillingUp',
    severity: 'warning',
    condition: fromAgents(`(${spaceUsed}) > 0.8 and ${runsOutInADay(availableBytes)}`),
    for: '1h',
    summary: 'A filesystem will be full within a day',
    subject: 'mountpoint',
    detail: `is ${PERCENT} full, and filling.`,
  },
  {
    name: 'SysinfoInodesAlmostGone',
    severity: 'critical',
    condition: fromAgents(`(${inodesUsed}) > 0.95`),
    for: '15m',
    summary: 'A filesystem is almost out of inodes',
    subject: 'mountpoint',
    detail: `uses ${PERCENT} of its inodes.`,
  },
  {
    name: 'SysinfoInodesFillingUp',
    severity: 'warning',
    condition: fromAgents(`(${inodesUsed}) > 0.8 and ${runsOutInADay(freeInodes)}`),
    for: '1h',
    summary: 'A filesystem will be out of inodes within a day',
    subject: 'mountpoint',
    detail: `uses ${PERCENT} of its inodes, and more each hour.`,
  },
  {
    name: 'SysinfoMountHung',
    severity: 'critical',
    condition: fromAgents(hungMounts),
    for: '5m',
    summary: 'A mount does not answer',
    subject: 'mountpoint',
    detail: 'does not answer: {{ $labels.device_error }}.',
  },
  {
    name: 'SysinfoMountBecameReadOnly',
    severity: 'critical',
    // A mount that has always been read-only is meant to be.
    condition: fromAgents(
      'node_filesystem_readonly == 1 and on (job, instance, device, mountpoint) min_over_time(node_filesystem_readonly[1d]) == 0',
    ),
    for: '5m',
    summary: 'A filesystem has become read-only',
    subject: 'mountpoint',
    detail: 'was writable within the last day, and is not now.',
  },
  {
    name: 'SysinfoRaidDegraded',
    severity: 'warning',
    condition: fromAgents('node_md_degraded > 0'),
    for: '15m',
    summary: 'A RAID array is degraded',
    subject: 'device',
    detail: 'lacks {{ $value }} of its members.',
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
    name: 'SysinfoOomKill',
    severity: 'warning',
    condition: fromAgents('increase(node_vmstat_oom_kill[15m]) > 0'),
    summary: 'A process was killed for lack of memory',
    detail: 'has killed a process for lack of memory in the last 15 minutes.',
  },
  {
    name: 'SysinfoKernelTableNearFull',
    severity: 'warning',
    condition: `${tableUsed} > 0.9`,
    for: '10m',
    summary: 'A kernel table or IPC limit is nearly used up',
    subject: 'resource',
    detail: `is at ${PERCENT} of its limit.`,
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
    name: 'SysinfoLicenseExpiring',
    severity: 'warning',
    condition: `${licenceSecondsLeft} > 0 < 30 * ${DAY_SECONDS}`,
    for: '1h',
    summary: 'A licence ends within 30 days',
    subject: 'feature',
    detail: `is licensed for another ${DURATION}.`,
  },
  {
    name: 'SysinfoLicenseExpired',
    severity: 'critical',
    // What ended long ago is no longer in use.
    condition: `-(${licenceSecondsLeft}) >= 0 < 7 * ${DAY_SECONDS}`,
    for: '5m',
    summary: 'A licence has ended',
    subject: 'feature',
    detail: `has had no licence for ${DURATION}.`,
  },
  {
    name: 'SysinfoCollectorFailing',
    severity: 'warning',
    condition: fromAgents('node_scrape_collector_success == 0'),
    for: '15m',
    summary: 'A collector is failing',
    subject: 'collector',
    detail: 'gives no figures, so the alerts on them cannot fire.',
  },
  {
    name: 'SysinfoAgentDown',
    severity: 'warning',
    condition: `up == 0 and on (job, instance) present_over_time(${AGENT}[1d])`,
    for: '5m',
    summary: 'The agent cannot be scraped',
    detail: 'does not answer scrapes.',
  },
  {
    name: 'SysinfoPushSilent',
    // From the receiver's side, a host that was retired looks the same.
    severity: 'info',
    condition: `present_over_time(${AGENT}[1h]) unless on (job, instance) (${AGENT} or present_over_time(up[1h]))`,
    for: '5m',
    summary: 'The agent has stopped pushing',
    detail: 'pushed within the last hour, and no longer does.',
  },
  {
    name: 'SysinfoPushFallingBehind',
    severity: 'warning',
    // A scrape that coincides with each push always sees a request waiting, so a backlog alone proves nothing.
    condition:
      '(sysinfo_otlp_spool_size_bytes > 0 or sysinfo_otlp_queue_size_bytes > 0) ' +
      'and increase(sysinfo_otlp_failed_requests_total[15m]) > 0',
    for: '15m',
    summary: 'Push is falling behind',
    detail: 'holds {{ $value | humanize1024 }}B of undelivered readings.',
  },
  {
    name: 'SysinfoPushLosingData',
    severity: 'warning',
    condition:
      'increase(sysinfo_otlp_dropped_points_total[15m]) > 0 or increase(sysinfo_otlp_rejected_points_total[15m]) > 0',
    summary: 'Pushed points are being lost',
    detail: 'has had points dropped or rejected in the last 15 minutes.',
  },
];

/** In the form of a Prometheus rules file. */
export function ruleFile(): object {
  const rules = alerts.map(({ name, severity, condition, for: wait, summary, subject, detail }) => {
    const part = subject === undefined ? '' : `{{ $labels.${subject} }} on `;
    const description = `${part}{{ $labels.instance }} ${detail}`;
    const annotations = { summary, description, runbook: `docs/alerts.md#${name.toLowerCase()}` };
    return { alert: name, expr: condition, for: wait, labels: { severity }, annotations };
  });
  return { groups: [{ name: 'sysinfo-exporter', rules }] };
}
