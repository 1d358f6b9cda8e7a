// What must hold for a scrape, whatever the host's files say.
import { parseExposition, type ParsedSample } from '../exposition.js';

/** Why Prometheus would refuse this text, or drop a part of it. */
export function expositionProblems(text: string): string[] {
  const types = text.match(/^# TYPE \S+/gm) ?? [];
  const keys = parseExposition(text).map(({ key }) => key);
  return [
    ...(text.isWellFormed() ? [] : ['not UTF-8']),
    ...[types, keys].flatMap((names) => repeated(names).map((name) => `twice: ${name}`)),
  ];
}

function repeated(names: readonly string[]): string[] {
  return names.toSorted().filter((name, index, sorted) => name === sorted[index - 1]);
}

/** Where 0 is the truth about a file that has lost something. */
const TRUE_ZEROS = [
  // Counts of lines or bytes.
  /^sysinfo_(file_locks|ipc_(shm|sem|msg|posix_shm)|kernel_table_used|packages_installed|cpu_set_cpus|numa_node_cpus)/,
  /^(node_(bonding|dmmultipath_device_paths_active|udp_queues)|namedprocess_namegroup_states)/,
  // Whether a certain word is there.
  /^node_(md_state|zfs_zpool_state|cpu_scaling_governor|network_up|pcidevice_power_state)/,
  /^sysinfo_(printer_accepting_jobs|display_connector_enabled)/,
  // What is left of one figure after another.
  /^sysinfo_(block_device_unallocated|cgroup_memory_working_set)_bytes/,
  // As node_exporter completes a text file's histogram.
  /^backup_duration_seconds_(sum|count)/,
];

/** Series that are 0 although they were not, or although none of their name was, before the file lost something. */
export function inventedZeros(before: readonly ParsedSample[], after: readonly ParsedSample[]): string[] {
  const known = new Map(before.map(({ key, value }) => [key, value]));
  const namesWithZero = new Set(before.filter(({ value }) => value === 0).map(({ name }) => name));
  return after
    .filter(({ name, value }) => value === 0 && !TRUE_ZEROS.some((pattern) => pattern.test(name)))
    .filter(({ name, key }) => (known.has(key) ? known.get(key) !== 0 : !namesWithZero.has(name)))
    .map(({ key }) => `an invented zero: ${key}`);
}
