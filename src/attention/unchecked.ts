// What the checks could not see. Finding no trouble there does not mean that there is none.
import { eachSeries, wholly } from './check.js';
import { NO_ANSWER_ERRORS, UNWATCHED_FSTYPES } from './limits.js';
import type { Readings } from './readings.js';

/** The collectors that the checks read, and that are on by default. */
export const DEFAULT_SOURCES = [
  'bonding',
  'btrfs',
  'dmmultipath',
  'edac',
  'ext4',
  'filesystem',
  'fstab',
  'hwmon',
  'kernel_tables',
  'mdadm',
  'meminfo',
  'pcie_aer',
  'scsi',
  'timex',
  'zfs',
];

/** What is not checked without each opt-in collector. */
export const OPT_IN_SOURCES = { systemd: 'failed units', tcp_listeners: 'accept queues', inotify: 'inotify limits' };

/** Every host has these, so without them the agent is looking in the wrong place. */
const ALWAYS_THERE = { filesystem: 'node_filesystem_device_error', meminfo: 'node_memory_MemTotal_bytes' };

const [NO_ANSWER, UNWATCHED] = [wholly(NO_ANSWER_ERRORS), wholly(UNWATCHED_FSTYPES)];

/** Undefined for a collector that is off. */
export function successOf(readings: Readings, collector: string): number | undefined {
  return readings.value('node_scrape_collector_success', { collector });
}

/** Since the agent started, which for a report is this reading. */
export function collectorsWithFaults(readings: Readings): string[] {
  return eachSeries('sysinfo_collector_errors_total', (count, label) => count > 0 && label('collector'))(readings);
}

/** A collector that failed altogether is trouble, and has a check of its own. */
export function uncheckedSources(readings: Readings, withFaults: readonly string[]): string[] {
  const off = DEFAULT_SOURCES.filter((name) => successOf(readings, name) === undefined);
  const empty = Object.entries(ALWAYS_THERE).flatMap(([name, metric]) =>
    successOf(readings, name) === 1 && readings.all(metric).length === 0 ? name : [],
  );
  const partial = [...DEFAULT_SOURCES, ...Object.keys(OPT_IN_SOURCES)].filter(
    (name) => successOf(readings, name) === 1 && withFaults.includes(name),
  );
  const say = (what: string, names: string[]): string[] =>
    names.length === 0 ? [] : [`${what}: ${names.join(', ')}.`];
  return [
    ...say('Not checked, because these collectors are off', off),
    ...say('Not checked, because these collectors found nothing to read', empty),
    ...say('Checked only in part, because these collectors have faults', partial),
  ];
}

/** Such as those that the agent may not enter. */
export const unmeasuredMounts = eachSeries(
  'node_filesystem_device_error',
  (hasError, label) =>
    hasError === 1 &&
    !NO_ANSWER.test(label('device_error')) &&
    !UNWATCHED.test(label('fstype')) &&
    `The space on ${label('mountpoint')} is not checked: ${label('device_error')}.`,
);
