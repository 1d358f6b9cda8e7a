import { AGENT, fromAgents } from '../promql.js';
import type { Alert } from './alert.js';
import { rose } from './events.js';

/** How long a host that has gone quiet is missed. It outlasts a weekend. */
const lately = (series: string): string => `present_over_time(${series}[3d])`;

/** From the receiver's side a retired host looks like a dead one, unless it said that it would not last. */
const silentPushers =
  `max without (version, nodeversion) (${lately(AGENT)}) unless on (job, instance) ` +
  `(${AGENT} or ${lately('up')} or ${lately('sysinfo_site_info{ephemeral="true"}')})`;

export const agentAlerts: readonly Alert[] = [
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
    name: 'SysinfoTextfileBroken',
    severity: 'warning',
    condition: fromAgents('node_textfile_scrape_error == 1'),
    for: '15m',
    summary: 'A text file of metrics is broken',
    detail: 'has a text file of metrics that cannot be read in full.',
  },
  {
    name: 'SysinfoConfigReloadFailed',
    severity: 'warning',
    condition: 'sysinfo_exporter_config_last_reload_successful == 0',
    for: '15m',
    summary: 'The agent refused its new configuration',
    detail: 'runs on its old configuration, because the new one is invalid.',
  },
  {
    name: 'SysinfoAgentDown',
    severity: 'warning',
    condition: `up == 0 and on (job, instance) ${lately(AGENT)}`,
    for: '5m',
    summary: 'The agent cannot be scraped',
    detail: 'does not answer scrapes.',
  },
  {
    name: 'SysinfoPushSilent',
    severity: 'warning',
    condition: silentPushers,
    for: '5m',
    summary: 'The agent has stopped pushing',
    detail: 'has stopped pushing. It is down, cut off or retired.',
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
    ...rose(['sysinfo_otlp_dropped_points_total', 'sysinfo_otlp_rejected_points_total']),
    summary: 'Pushed points are being lost',
    detail: 'has had points dropped or rejected.',
  },
];
