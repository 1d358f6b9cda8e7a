// Figures that several dashboards or alerts share, so that they all mean the same by them.
import { NO_ANSWER_ERRORS, UNWATCHED_FSTYPES } from '../../src/attention/limits.js';
import { increase, perHost, rate } from './promql.js';

/** The values at which a figure turns amber and red. */
export type Limits = readonly [amber: number, red: number];

const FULLNESS: Limits = [0.8, 0.9];
export const ANY_IS_BAD: Limits = [1, 1];

export interface Measure {
  readonly query: string;
  /** One of Grafana's unit ids. */
  readonly unit: Unit;
  readonly limits?: Limits;
}

export type Unit =
  | 'percentunit'
  | 'bytes'
  | 'Bps'
  | 'bps'
  | 'pps'
  | 'iops'
  | 'ops'
  | 's'
  | 'dtdurations'
  | 'hertz'
  | 'celsius'
  | 'short'
  | 'none';

export function share(query: string, limits: Limits = FULLNESS): Measure {
  return { query, unit: 'percentunit', limits };
}

export const STORAGE = `fstype!~"${UNWATCHED_FSTYPES}"`;

export const availableBytes = `node_filesystem_avail_bytes{${STORAGE}}`;
export const freeInodes = `node_filesystem_files_free{${STORAGE}}`;
export const writable = `node_filesystem_readonly == 0`;

// A filesystem with no size, or with no fixed number of inodes, says 0. CephFS says that 2^64 inodes are free.
export const spaceUsed = `1 - ${availableBytes} / (node_filesystem_size_bytes > 0) and ${writable}`;
export const inodesUsed = `1 - ${freeInodes} / (node_filesystem_files > 0) >= 0 and ${writable}`;
export const tableUsed = 'sysinfo_kernel_table_used / (sysinfo_kernel_table_limit > 0)';

export const hungMounts = `node_filesystem_device_error{device_error=~"${NO_ANSWER_ERRORS}"} == 1`;

export const cpuSeconds = (matchers: string, ...labels: string[]): string =>
  perHost('sum', rate(`node_cpu_seconds_total${matchers}`), ...labels);

/**
 * What to divide by for a share of CPU time. A rate is too low where its series begins or ends inside the window, so
 * against the clock an idle host would look busy at each boot, crash and rollout.
 */
export const allCpuSeconds = (...labels: string[]): string => `clamp_min(${cpuSeconds('', ...labels)}, 1e-9)`;

export const cpuBusyBy = (...labels: string[]): string =>
  `clamp_min(1 - ${cpuSeconds('{mode=~"idle|iowait"}', ...labels)} / ${allCpuSeconds(...labels)}, 0)`;

export const cpuBusy = share(cpuBusyBy(), [0.8, 0.95]);
export const memoryUsed = share(
  perHost('max', 'clamp_min(1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes, 0)'),
  [0.85, 0.95],
);
export const fullestFilesystem = share(perHost('max', spaceUsed), [0.8, 0.95]);
export const fullestTable = share(perHost('max', tableUsed));

export const cpuPressure = share(perHost('max', rate('node_pressure_cpu_waiting_seconds_total')), [0.2, 0.5]);
export const memoryPressure = share(perHost('max', rate('node_pressure_memory_stalled_seconds_total')), [0.02, 0.1]);
export const ioPressure = share(perHost('max', rate('node_pressure_io_stalled_seconds_total')), [0.1, 0.3]);

export const uptime: Measure = { query: perHost('min', 'time() - node_boot_time_seconds'), unit: 'dtdurations' };
export const oomKills: Measure = {
  query: perHost('sum', increase('node_vmstat_oom_kill')),
  unit: 'none',
  limits: ANY_IS_BAD,
};
