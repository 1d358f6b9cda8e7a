import type { Board } from '../board.js';
import { ANY_IS_BAD, share } from '../measures.js';
import { graph, stack } from '../panels.js';
import { increase, perHost, rate } from '../promql.js';
import { table } from '../table.js';

/** A slice holds the units in it, so with both the same work would count twice. */
const UNITS = '{cgroup!~"/|.*[.]slice"}';

const byService = (query: string): string => perHost('sum', query, 'cgroup');
const byGroup = (query: string): string => perHost('sum', query, 'groupname');
const topTen = (query: string): string => `topk by (job, instance) (10, ${query})`;

const ofContainers = (byCgroup: string): string =>
  `sysinfo_container_info{container!=""} * on (job, instance, cgroup) group_left () ${byCgroup}`;

const groupCpu = byGroup(rate('namedprocess_namegroup_cpu_seconds_total'));
const groupMemory = byGroup('namedprocess_namegroup_memory_bytes{memtype="resident"}');

export const processes: Board = {
  name: 'processes',
  title: 'Processes and services',
  question: 'Who is using it?',
  verdict: [
    [
      table(
        'Services',
        'Each cgroup. A slice includes what is in it. Memory is the working set, and is compared with its own limit.',
        { labels: ['cgroup'], worst: 'CPU cores' },
        {
          'CPU cores': { query: byService(rate('sysinfo_cgroup_cpu_seconds_total')), unit: 'short' },
          Throttled: share(
            `${rate('sysinfo_cgroup_cpu_throttled_periods_total')} / clamp_min(${rate('sysinfo_cgroup_cpu_periods_total')}, 1e-9)`,
            [0.05, 0.25],
          ),
          Memory: { query: 'sysinfo_cgroup_memory_working_set_bytes', unit: 'bytes' },
          'Of limit': share('sysinfo_cgroup_memory_working_set_bytes / (sysinfo_cgroup_memory_limit_bytes > 0)'),
          Tasks: { query: 'sysinfo_cgroup_tasks', unit: 'none' },
          'OOM kills': {
            query: byService(increase('sysinfo_cgroup_oom_kills_total')),
            unit: 'none',
            limits: ANY_IS_BAD,
          },
        },
      ),
    ],
    [
      table(
        'Process groups',
        'Processes by command name, or by your rules. Without root, I/O and descriptors of other users are unknown.',
        { labels: ['groupname'], worst: 'CPU cores' },
        {
          'CPU cores': { query: groupCpu, unit: 'short' },
          Resident: { query: groupMemory, unit: 'bytes' },
          Processes: { query: 'namedprocess_namegroup_num_procs', unit: 'none' },
          Threads: { query: 'namedprocess_namegroup_num_threads', unit: 'none' },
          'Of descriptor limit': share('namedprocess_namegroup_worst_fd_ratio'),
        },
      ),
    ],
  ],
  details: {
    'Services over time': [
      [
        graph('CPU by service', 'Cores in use by the ten busiest.', 'short', {
          '{{cgroup}}': topTen(byService(rate(`sysinfo_cgroup_cpu_seconds_total${UNITS}`))),
        }),
        graph('Memory by service', 'Working set of the ten largest. A line that only climbs is a leak.', 'bytes', {
          '{{cgroup}}': topTen(`sysinfo_cgroup_memory_working_set_bytes${UNITS}`),
        }),
      ],
      [
        graph('I/O by service', "Each one's busiest device, since a volume and its disk count the same bytes.", 'Bps', {
          '{{cgroup}} read': topTen(perHost('max', rate(`sysinfo_cgroup_io_read_bytes_total${UNITS}`), 'cgroup')),
          '{{cgroup}} written': topTen(perHost('max', rate(`sysinfo_cgroup_io_written_bytes_total${UNITS}`), 'cgroup')),
        }),
        graph(
          'Who is waiting?',
          "Share of time in which some of a service's tasks waited. Needs cgroup v2.",
          'percentunit',
          {
            '{{cgroup}} {{resource}}': topTen(rate(`sysinfo_cgroup_pressure_waiting_seconds_total${UNITS}`)),
          },
        ),
      ],
    ],
    'Kubernetes pods': [
      [
        table(
          'Containers',
          'The containers of each pod, by name. Needs `--collector.services.containers`.',
          { labels: ['namespace', 'pod', 'container'], worst: 'CPU cores' },
          {
            'CPU cores': { query: ofContainers(byService(rate('sysinfo_cgroup_cpu_seconds_total'))), unit: 'short' },
            Memory: {
              query: ofContainers(perHost('max', 'sysinfo_cgroup_memory_working_set_bytes', 'cgroup')),
              unit: 'bytes',
            },
          },
        ),
      ],
    ],
    'Process groups over time': [
      [
        graph('CPU by group', 'Cores in use by the ten busiest.', 'short', { '{{groupname}}': topTen(groupCpu) }),
        graph('Memory by group', 'The ten largest. Pages that processes share count once for each.', 'bytes', {
          '{{groupname}}': topTen(groupMemory),
        }),
        graph('I/O by group', 'Bytes to and from storage, where the agent may read them.', 'Bps', {
          '{{groupname}} read': topTen(rate('namedprocess_namegroup_read_bytes_total')),
          '{{groupname}} written': topTen(rate('namedprocess_namegroup_write_bytes_total')),
        }),
      ],
    ],
    'All processes': [
      [
        graph('Running and blocked', 'Threads that want a CPU, and threads that wait for I/O.', 'short', {
          running: 'node_procs_running',
          blocked: 'node_procs_blocked',
        }),
        stack(
          'Processes by state',
          'D is stuck in the kernel, most often on I/O. Z has ended and was not reaped.',
          'short',
          {
            '{{state}}': 'node_processes_state',
          },
        ),
      ],
      [
        table(
          'inotify by user',
          'At either limit, programs of that user can watch no more files. Without root, other users are unknown.',
          { labels: ['user', 'uid'], worst: 'Watches' },
          {
            Watches: share('sysinfo_inotify_watches / (sysinfo_inotify_watches_limit > 0)'),
            Instances: share('sysinfo_inotify_instances / (sysinfo_inotify_instances_limit > 0)'),
          },
        ),
      ],
    ],
  },
};
