import { DAY_SECONDS } from '../text/units.js';
import { eachPair, eachSeries, percent, type Check } from './check.js';
import {
  ALMOST_FULL,
  LICENCE_MISSED_DAYS,
  LICENCE_NOTICE_DAYS,
  NEAR_LIMIT,
  UNSYNCHRONISED_ERROR_SECONDS,
} from './limits.js';

function nearInotifyLimit(kind: string): Check['find'] {
  return eachPair(
    [`sysinfo_inotify_${kind}`, `sysinfo_inotify_${kind}_limit`],
    (used, limit, label) =>
      limit > 0 &&
      used / limit > NEAR_LIMIT &&
      `User ${label('user') || label('uid')} has ${used} of ${limit} inotify ${kind}.`,
  );
}

/** Features whose last licence ends in this span of days from now. A renewal leaves the old line in the file. */
function licencesEnding(afterDays: number, byDays: number, verb: string): Check['find'] {
  return (readings) => {
    const expiries = readings.all('sysinfo_license_expiry_timestamp_seconds').toSorted((a, b) => a.value - b.value);
    const latest = new Map(expiries.map((sample) => [`${sample.labels.vendor} ${sample.labels.feature}`, sample]));
    return [...latest.values()].flatMap(({ value, labels: { feature, vendor, expires } }) => {
      const days = (value - Date.now() / 1000) / DAY_SECONDS;
      if (days <= afterDays || days > byDays) return [];
      const isPermanent = readings.value('sysinfo_license_info', { feature, vendor, expires: 'permanent' }) === 1;
      return isPermanent ? [] : `The licence for ${feature} ${verb} on ${expires}.`;
    });
  };
}

export const systemChecks: readonly Check[] = [
  {
    alert: 'SysinfoMemoryUncorrectableErrors',
    severity: 'critical',
    find: eachSeries(
      'node_edac_uncorrectable_errors_total',
      (count, label) =>
        count > 0 && `Memory controller ${label('controller')} has uncorrectable errors: ${count} since boot.`,
    ),
  },
  {
    alert: 'SysinfoPcieErrors',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_pcie_errors_total',
      (count, label) =>
        count > 0 &&
        label('severity') !== 'correctable' &&
        `PCIe device ${label('device')} has ${label('severity')} errors: ${count} since boot.`,
    ),
  },
  {
    alert: 'SysinfoTemperatureCritical',
    severity: 'warning',
    find: eachPair(
      ['node_hwmon_temp_celsius', 'node_hwmon_temp_crit_celsius'],
      (degrees, limit, label) =>
        limit > 0 && degrees >= limit && `Sensor ${label('sensor')} of ${label('chip')} is at ${degrees} °C.`,
    ),
  },
  {
    alert: 'SysinfoMemoryAlmostFull',
    severity: 'warning',
    find: eachPair(['node_memory_MemAvailable_bytes', 'node_memory_MemTotal_bytes'], (available, total) => {
      const used = 1 - available / total;
      return used > ALMOST_FULL && `Memory is ${percent(used)} full.`;
    }),
  },
  {
    alert: 'SysinfoKernelTableNearFull',
    severity: 'warning',
    find: eachPair(
      ['sysinfo_kernel_table_used', 'sysinfo_kernel_table_limit'],
      (used, limit, label) =>
        limit > 0 && used / limit > NEAR_LIMIT && `Kernel table ${label('resource')} is ${percent(used / limit)} full.`,
    ),
  },
  { alert: 'SysinfoInotifyNearLimit', severity: 'warning', find: nearInotifyLimit('watches') },
  { alert: 'SysinfoInotifyNearLimit', severity: 'warning', find: nearInotifyLimit('instances') },
  {
    alert: 'SysinfoUnitFailed',
    severity: 'warning',
    find: eachSeries(
      'node_systemd_unit_state',
      (isSo, label) => isSo === 1 && label('state') === 'failed' && `Unit ${label('name')} has failed.`,
    ),
  },
  {
    alert: 'SysinfoAcceptQueueFull',
    severity: 'warning',
    find: eachPair(
      ['sysinfo_tcp_listen_queue_length', 'sysinfo_tcp_listen_queue_limit'],
      (length, limit, label) => length > limit && `The accept queue of TCP port ${label('port')} is full.`,
    ),
  },
  {
    alert: 'SysinfoBondDegraded',
    severity: 'warning',
    find: eachPair(
      ['node_bonding_active', 'node_bonding_slaves'],
      (active, all, label) => active < all && `Bond ${label('master')} has lost ${all - active} of its links.`,
    ),
  },
  {
    alert: 'SysinfoClockNotSynchronised',
    severity: 'warning',
    find: eachPair(
      ['node_timex_sync_status', 'node_timex_maxerror_seconds'],
      (status, error) => status === 0 && error >= UNSYNCHRONISED_ERROR_SECONDS && 'The clock is not synchronised.',
    ),
  },
  {
    alert: 'SysinfoSysctlDrift',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_sysctl_drift',
      (drift, label) => drift === 1 && `The sysctl ${label('name')} should be ${label('expected')}.`,
    ),
  },
  { alert: 'SysinfoLicenseExpired', severity: 'critical', find: licencesEnding(-LICENCE_MISSED_DAYS, 0, 'ended') },
  { alert: 'SysinfoLicenseExpiring', severity: 'warning', find: licencesEnding(0, LICENCE_NOTICE_DAYS, 'ends') },
  {
    alert: 'SysinfoConfigReloadFailed',
    severity: 'warning',
    find: eachSeries(
      'sysinfo_exporter_config_last_reload_successful',
      (success) => success === 0 && 'The new configuration is invalid, so the agent runs on its old one.',
    ),
  },
  {
    alert: 'SysinfoPushLosingData',
    severity: 'warning',
    find: eachPair(
      ['sysinfo_otlp_dropped_points_total', 'sysinfo_otlp_rejected_points_total'],
      (dropped, rejected) =>
        dropped + rejected > 0 && `Push has lost points: ${dropped + rejected} since the agent started.`,
    ),
  },
  {
    alert: 'SysinfoTextfileBroken',
    severity: 'warning',
    find: eachSeries('node_textfile_scrape_error', (error) => error === 1 && 'A text file of metrics cannot be read.'),
  },
  {
    alert: 'SysinfoCollectorFailing',
    severity: 'warning',
    find: eachSeries(
      'node_scrape_collector_success',
      (success, label) =>
        success === 0 && `Collector ${label('collector')} is failing, so what it reads is not checked.`,
    ),
  },
];
