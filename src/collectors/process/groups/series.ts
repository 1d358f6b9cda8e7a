// The names, labels and types are process-exporter's.
import type { Host } from '../../../host/host.js';
import { startTimeSeconds } from '../../../linux/process/process-details.js';
import { TICKS_PER_SECOND } from '../../../linux/parse/values.js';
import { counter, fieldMetrics, gauge } from '../../../metrics/metric.js';
import type { Sink } from '../../../metrics/sink.js';
import type { Group } from './grouper.js';

const GROUP = ['groupname'] as const;
const THREAD = ['groupname', 'threadname'] as const;

const gauges = fieldMetrics(GROUP, {
  processCount: gauge('namedprocess_namegroup_num_procs', 'Processes in the group.'),
  threadCount: gauge('namedprocess_namegroup_num_threads', "Threads of the group's processes."),
  openDescriptors: gauge('namedprocess_namegroup_open_filedesc', 'File descriptors that the group has open.'),
  worstDescriptorRatio: gauge(
    'namedprocess_namegroup_worst_fd_ratio',
    'Open descriptors over their soft limit, for the process that is nearest to it.',
  ),
  lockedBytes: gauge('sysinfo_process_group_locked_memory_bytes', "The group's share of memory that is locked in RAM."),
});
const counters = fieldMetrics(GROUP, {
  readBytes: counter('namedprocess_namegroup_read_bytes_total', 'Bytes that the group fetched from storage.'),
  writtenBytes: counter('namedprocess_namegroup_write_bytes_total', 'Bytes that the group sent towards storage.'),
  majorFaults: counter('namedprocess_namegroup_major_page_faults_total', "The group's page faults that needed I/O."),
  minorFaults: counter('namedprocess_namegroup_minor_page_faults_total', "The group's page faults that needed no I/O."),
});
const cpuTime = counter('namedprocess_namegroup_cpu_seconds_total', 'CPU time that the group used.', [
  ...GROUP,
  'mode',
]);
const switches = counter(
  'namedprocess_namegroup_context_switches_total',
  "Times that the group's threads left a CPU.",
  [...GROUP, 'ctxswitchtype'],
);
const memory = gauge('namedprocess_namegroup_memory_bytes', "The group's memory, by kind.", [...GROUP, 'memtype']);
const oldestStart = gauge(
  'namedprocess_namegroup_oldest_start_time_seconds',
  "When the group's oldest process started, in Unix time.",
  GROUP,
);
const states = gauge('namedprocess_namegroup_states', "The group's threads, by state.", [...GROUP, 'state']);
const waitChannels = gauge(
  'namedprocess_namegroup_threads_wchan',
  "The group's sleeping threads, by the kernel function that they wait in.",
  [...GROUP, 'wchan'],
);

const threadCount = gauge('namedprocess_namegroup_thread_count', 'Threads of this name in the group.', THREAD);
const threadFaults = fieldMetrics(THREAD, {
  majorFaults: counter(
    'namedprocess_namegroup_thread_major_page_faults_total',
    'Page faults that needed I/O, by thread name.',
  ),
  minorFaults: counter(
    'namedprocess_namegroup_thread_minor_page_faults_total',
    'Page faults that needed no I/O, by thread name.',
  ),
});
const threadCpuTime = counter('namedprocess_namegroup_thread_cpu_seconds_total', 'CPU time, by thread name.', [
  ...THREAD,
  'mode',
]);
const threadIo = counter('namedprocess_namegroup_thread_io_bytes_total', 'Bytes to and from storage, by thread name.', [
  ...THREAD,
  'iomode',
]);
const threadSwitches = counter(
  'namedprocess_namegroup_thread_context_switches_total',
  'Times that a thread left a CPU, by thread name.',
  [...THREAD, 'ctxswitchtype'],
);

export const troubleCounts = fieldMetrics([], {
  emptyScans: counter('namedprocess_scrape_errors', 'Scrapes in which no process could be read.'),
  unreadProcesses: counter('namedprocess_scrape_procread_errors', "Times that a member's status could not be read."),
  partlyReadProcesses: counter(
    'namedprocess_scrape_partial_errors',
    "Times that a member's I/O could not be read, as a rule for lack of privileges.",
  ),
});

export const groupMetrics = [gauges, counters, cpuTime, switches, memory, oldestStart, states, waitChannels];
export const threadMetrics = [threadCount, threadFaults, threadCpuTime, threadIo, threadSwitches];

export function addGroup(host: Host, out: Sink, { name, totals, usage }: Group): void {
  out.addFields(gauges, usage, name);
  out.addFields(counters, totals, name);
  out.add(cpuTime, seconds(totals.userTicks), name, 'user');
  out.add(cpuTime, seconds(totals.systemTicks), name, 'system');
  out.add(switches, totals.voluntarySwitches, name, 'voluntary');
  out.add(switches, totals.involuntarySwitches, name, 'nonvoluntary');
  out.add(memory, usage.residentBytes, name, 'resident');
  out.add(memory, usage.virtualBytes, name, 'virtual');
  out.add(memory, usage.swappedBytes, name, 'swapped');
  out.add(memory, usage.proportionalBytes, name, 'proportionalResident');
  out.add(memory, usage.proportionalSwappedBytes, name, 'proportionalSwapped');
  const startSeconds = usage.oldest && startTimeSeconds(host, usage.oldest);
  if (startSeconds !== undefined) out.add(oldestStart, Math.floor(startSeconds), name);
  for (const [state, count] of usage.threadsByState) out.add(states, count, name, state);
  for (const [waitChannel, count] of usage.threadsByWaitChannel) out.add(waitChannels, count, name, waitChannel);
}

export function addThreads(out: Sink, group: Group): void {
  for (const { name, count, totals } of group.threadsByName) {
    const labels = [group.name, name] as const;
    out.add(threadCount, count, ...labels);
    out.addFields(threadFaults, totals, ...labels);
    out.add(threadCpuTime, seconds(totals.userTicks), ...labels, 'user');
    out.add(threadCpuTime, seconds(totals.systemTicks), ...labels, 'system');
    out.add(threadIo, totals.readBytes, ...labels, 'read');
    out.add(threadIo, totals.writtenBytes, ...labels, 'write');
    out.add(threadSwitches, totals.voluntarySwitches, ...labels, 'voluntary');
    out.add(threadSwitches, totals.involuntarySwitches, ...labels, 'nonvoluntary');
  }
  out.omit(group.omittedThreadNames);
}

function seconds(ticks: number | undefined): number | undefined {
  return ticks === undefined ? undefined : ticks / TICKS_PER_SECOND;
}
