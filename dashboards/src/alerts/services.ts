import * as limits from '../../../src/attention/limits.js';
import { DAY_SECONDS } from '../../../src/text/units.js';
import { fromAgents } from '../promql.js';
import { DURATION, type Alert } from './alert.js';

/** A renewal leaves the old line in the file, so only a feature's last day counts, and none if it is permanent. */
const licenceSecondsLeft =
  '(max without (expires, version) (sysinfo_license_expiry_timestamp_seconds) ' +
  'unless ignoring (expires, version) sysinfo_license_info{expires="permanent"}) - time()';

export const serviceAlerts: readonly Alert[] = [
  {
    name: 'SysinfoUnitFailed',
    severity: 'warning',
    condition: fromAgents('node_systemd_unit_state{state="failed"} == 1'),
    for: '5m',
    summary: 'A systemd unit has failed',
    subject: 'name',
    detail: 'has failed.',
  },
  {
    name: 'SysinfoUnitCrashLooping',
    severity: 'warning',
    condition: fromAgents('increase(node_systemd_service_restart_total[15m]) > 5'),
    for: '5m',
    summary: 'A service keeps restarting',
    subject: 'name',
    detail: 'was restarted over 5 times in 15 minutes.',
  },
  {
    name: 'SysinfoLicenseExpiring',
    severity: 'warning',
    condition: `${licenceSecondsLeft} > 0 < ${limits.LICENCE_NOTICE_DAYS} * ${DAY_SECONDS}`,
    for: '1h',
    summary: 'A licence ends within 30 days',
    subject: 'feature',
    detail: `is licensed for another ${DURATION}.`,
  },
  {
    name: 'SysinfoLicenseExpired',
    severity: 'critical',
    condition: `-(${licenceSecondsLeft}) >= 0 < ${limits.LICENCE_MISSED_DAYS} * ${DAY_SECONDS}`,
    for: '5m',
    summary: 'A licence has ended',
    subject: 'feature',
    detail: `has had no licence for ${DURATION}.`,
  },
];
