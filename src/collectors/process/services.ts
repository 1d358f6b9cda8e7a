import { integerFlag, patternFlag, switchFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import type { Host } from '../../host/host.js';
import { readCgroupIo } from '../../linux/process/cgroup-io.js';
import { findCgroups, type Cgroup } from '../../linux/process/cgroup-tree.js';
import {
  readCgroupCpu,
  readCgroupMemory,
  readCgroupPressure,
  readCgroupTasks,
  readCpuset,
} from '../../linux/process/cgroup-usage.js';
import { readPodName } from '../../linux/process/pod-names.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const LABELS = ['cgroup', 'unit'] as const;
const MAX_DEVICES = 16;

const cpuTime = counter('sysinfo_cgroup_cpu_seconds_total', 'CPU time that the cgroup used.', [...LABELS, 'mode']);
const cpu = fieldMetrics(LABELS, {
  limitCpus: gauge('sysinfo_cgroup_cpu_limit_cores', "The cgroup's quota, in CPU seconds a second."),
  periods: counter('sysinfo_cgroup_cpu_periods_total', 'Quota periods in which the cgroup had work to do.'),
  throttledPeriods: counter('sysinfo_cgroup_cpu_throttled_periods_total', 'Periods in which it used up its quota.'),
  throttledSeconds: counter('sysinfo_cgroup_cpu_throttled_seconds_total', 'Time that it waited for new quota.'),
});
const memory = fieldMetrics(LABELS, {
  usedBytes: gauge('sysinfo_cgroup_memory_used_bytes', 'Memory charged to the cgroup, page cache included.'),
  workingSetBytes: gauge('sysinfo_cgroup_memory_working_set_bytes', 'Its memory without the inactive page cache.'),
  anonymousBytes: gauge('sysinfo_cgroup_memory_anonymous_bytes', 'Its memory that no file backs.'),
  limitBytes: gauge('sysinfo_cgroup_memory_limit_bytes', 'The memory at which its processes are killed.'),
  highBytes: gauge('sysinfo_cgroup_memory_high_bytes', 'The memory above which its processes are slowed.'),
  swapUsedBytes: gauge('sysinfo_cgroup_swap_used_bytes', 'Swap space that the cgroup uses.'),
  swapLimitBytes: gauge('sysinfo_cgroup_swap_limit_bytes', 'Swap space that the cgroup may use.'),
  oomKills: counter('sysinfo_cgroup_oom_kills_total', 'Its processes that were killed for lack of memory.'),
});
const tasks = fieldMetrics(LABELS, {
  count: gauge('sysinfo_cgroup_tasks', 'Threads in the cgroup.'),
  limit: gauge('sysinfo_cgroup_tasks_limit', 'The most threads that the cgroup may have.'),
});
const io = fieldMetrics([...LABELS, 'device'], {
  readBytes: counter('sysinfo_cgroup_io_read_bytes_total', 'Bytes that the cgroup read from the device.'),
  writtenBytes: counter('sysinfo_cgroup_io_written_bytes_total', 'Bytes that the cgroup wrote to the device.'),
  reads: counter('sysinfo_cgroup_io_reads_total', "The cgroup's read requests to the device."),
  writes: counter('sysinfo_cgroup_io_writes_total', "The cgroup's write requests to the device."),
});
const pressure = fieldMetrics([...LABELS, 'resource'], {
  someSeconds: counter(
    'sysinfo_cgroup_pressure_waiting_seconds_total',
    'Time in which some of its tasks waited for the resource.',
  ),
  fullSeconds: counter(
    'sysinfo_cgroup_pressure_stalled_seconds_total',
    'Time in which all of its busy tasks waited for the resource.',
  ),
});
const cpusetInfo = gauge('sysinfo_cgroup_cpuset_info', 'The CPUs and NUMA nodes that a top-level cgroup may use.', [
  ...LABELS,
  'cpus',
  'memory_nodes',
]);
const containerInfo = gauge('sysinfo_container_info', "The Kubernetes names of a pod's or a container's cgroup.", [
  'cgroup',
  'namespace',
  'pod',
  'container',
]);

/** Names that are made anew for each login, container, pod, connection or command, and units that run nothing. */
const TRANSIENT = [
  '[-_][^/]*\\.scope$',
  '\\.(mount|socket|swap)$',
  '^/user\\.slice/',
  '-pod[0-9a-f_]{32}',
  '[0-9a-f]{32}',
  '/run-[a-z][0-9a-f]+[-.]',
  '@[0-9]+-[0-9]',
];

const cgroupFilter = nameFilter('collector.services.cgroup', 'cgroup paths', {
  exclude: TRANSIENT.join('|'),
  combinable: true,
});
const descendFlag = patternFlag(
  'collector.services.descend',
  'Look inside the cgroups whose paths match.',
  '\\.slice$',
);
const maxDepthFlag = integerFlag('collector.services.max-depth', 'How many levels of cgroups to look at.', 3, {
  min: 1,
  max: 16,
});
const maxCgroupsFlag = integerFlag(
  'collector.services.max-cgroups',
  'The most cgroups to report, upper levels first.',
  200,
  { min: 1 },
);
const containersFlag = switchFlag(
  'collector.services.containers',
  'Also report the cgroups of Kubernetes pods and their containers.',
);

/** With either cgroup driver, a container lies below its pod, which may lie below a class of service. */
const KUBERNETES = { path: /^\/(?:kubelet[^/]*\/)?(?:kubelet-)?kubepods/, depth: 5 };

export const services = defineCollector({
  name: 'services',
  summary: 'CPU, memory, I/O, tasks and pressure of each systemd unit and top-level cgroup, with their limits.',
  optIn: true,
  metrics: [cpuTime, cpu, memory, tasks, io, pressure, cpusetInfo, containerInfo],
  flags: [cgroupFilter, descendFlag, maxDepthFlag, maxCgroupsFlag, containersFlag],
  create(settings) {
    const [descend, maxDepth] = [settings.get(descendFlag), settings.get(maxDepthFlag)];
    const [maxCgroups, isWanted] = [settings.get(maxCgroupsFlag), cgroupFilter.resolve(settings)];
    const withContainers = settings.get(containersFlag);
    const isOfKubernetes = (path: string): boolean => withContainers && KUBERNETES.path.test(path);
    return async (host, out) => {
      const cgroups = await findCgroups(host, {
        isWanted: (path, depth) =>
          (depth <= maxDepth && isWanted(path)) || (isOfKubernetes(path) && readPodName(host, path) !== undefined),
        shouldDescend: (path, depth) =>
          (depth < maxDepth && descend?.test(path) !== false) || (depth < KUBERNETES.depth && isOfKubernetes(path)),
      });
      for (const cgroup of capped(out, cgroups, maxCgroups)) {
        addCgroup(host, out, cgroup);
        await host.pause();
      }
    };
  },
});

function addCgroup(host: Host, out: Sink, cgroup: Cgroup): void {
  const labels = [cgroup.path, cgroup.unit] as const;
  const cpuUse = readCgroupCpu(host, cgroup);
  out.add(cpuTime, cpuUse.userSeconds, ...labels, 'user');
  out.add(cpuTime, cpuUse.systemSeconds, ...labels, 'system');
  out.addFields(cpu, cpuUse, ...labels);
  out.addFields(memory, readCgroupMemory(host, cgroup), ...labels);
  out.addFields(tasks, readCgroupTasks(host, cgroup), ...labels);
  const devices = readCgroupIo(host, cgroup);
  for (const use of capped(out, devices, MAX_DEVICES)) out.addFields(io, use, ...labels, use.device);
  for (const resource of ['cpu', 'io', 'memory'] as const) {
    out.addFields(pressure, readCgroupPressure(host, cgroup, resource), ...labels, resource);
  }
  const name = readPodName(host, cgroup.path);
  if (name !== undefined) out.add(containerInfo, 1, cgroup.path, name.namespace, name.pod, name.container);
  const cpuset = cgroup.depth === 1 ? readCpuset(host, cgroup) : undefined;
  if (cpuset !== undefined) out.add(cpusetInfo, 1, ...labels, cpuset.cpus, cpuset.memoryNodes);
}
