import type { Board } from '../board.js';
import * as measures from '../measures.js';
import { graph, stack, stat } from '../panels.js';
import { perHost, rate } from '../promql.js';
import { list, table } from '../table.js';
import { diskBusy, diskLatency, diskThroughput } from './disk-panels.js';
import { problemList } from './problems.js';
import { systemdPanels } from './systemd-panels.js';

const cpuByMode = `${measures.cpuSeconds('{mode!="idle"}', 'mode')} / on (job, instance) group_left () ${measures.allCpuSeconds()}`;
const onNetwork = (counter: string): string => rate(`${counter}{device!="lo"}`);
const faults = (direction: string): string =>
  `${onNetwork(`node_network_${direction}_errs_total`)} + ${onNetwork(`node_network_${direction}_drop_total`)}`;

export const host: Board = {
  name: 'host',
  title: 'Host',
  question: 'What is used, saturated or failing: CPU, memory, disk, network?',
  verdict: [
    [problemList('Nothing needs attention').height(6)],
    [
      stat('CPU', 'Share of CPU time that is not idle or waiting for I/O. Stolen time counts.', measures.cpuBusy),
      stat('Memory', 'Share of memory that cannot be had without swapping. Cache does not count.', measures.memoryUsed),
      stat('Fullest filesystem', "Of the writable ones. Root's reserve counts as used.", measures.fullestFilesystem),
      stat('Fullest kernel table', 'The nearest limit on threads, files, connections or IPC.', measures.fullestTable),
      stat('OOM kills', 'Processes killed for lack of memory in this time range.', measures.oomKills),
      stat('Uptime', 'Time since the host booted.', measures.uptime),
    ],
    [
      graph(
        'What is work waiting for?',
        'Share of time in which some task waited. The highest line is the bottleneck. Needs a kernel with PSI.',
        'percentunit',
        {
          CPU: measures.cpuPressure.query,
          memory: rate('node_pressure_memory_waiting_seconds_total'),
          'I/O': rate('node_pressure_io_waiting_seconds_total'),
        },
      ),
      stack(
        'CPU by mode',
        'Share of all CPUs. Steal is time that the hypervisor gave to others; iowait is idle time with I/O pending.',
        'percentunit',
        { '{{mode}}': cpuByMode },
      ).axisSoftMax(1),
    ],
    [
      stack(
        'Memory by use',
        'The stack adds up to all memory. Little free memory is fine while much can be reclaimed.',
        'bytes',
        {
          'in use': 'clamp_min(node_memory_MemTotal_bytes - node_memory_MemAvailable_bytes, 0)',
          reclaimable: 'clamp_min(node_memory_MemAvailable_bytes - node_memory_MemFree_bytes, 0)',
          free: '(node_memory_MemFree_bytes < node_memory_MemAvailable_bytes) or node_memory_MemAvailable_bytes',
        },
      ),
      diskBusy(),
      graph('Network traffic', 'Bits a second on each interface. A flat top is a full link or a shaper.', 'bps', {
        '{{device}} in': `8 * ${onNetwork('node_network_receive_bytes_total')}`,
        '{{device}} out': `8 * ${onNetwork('node_network_transmit_bytes_total')}`,
      }),
    ],
  ],
  details: {
    CPU: [
      [
        graph('Load', 'Load above the number of CPUs means that threads queue, for a CPU or for I/O.', 'short', {
          '1 minute': 'node_load1',
          '15 minutes': 'node_load15',
          CPUs: 'sysinfo_cpu_threads',
        }),
        graph(
          'Busiest CPU',
          'One CPU at the top while the mean is low is a single thread or interrupt at its limit.',
          'percentunit',
          {
            busiest: perHost('max', measures.cpuBusyBy('cpu')),
            mean: measures.cpuBusy.query,
          },
        ),
        graph('Scheduling', 'A jump with no more work done suggests lock contention or a fork loop.', 'ops', {
          'context switches': rate('node_context_switches_total'),
          interrupts: rate('node_intr_total'),
          forks: rate('node_forks_total'),
        }),
      ],
    ],
    Disk: [[diskThroughput(), diskLatency()]],
    Network: [
      [
        graph(
          'Errors and drops',
          'Packets lost at the interface. A few drops of unknown protocols are normal.',
          'pps',
          {
            '{{device}} in': faults('receive'),
            '{{device}} out': faults('transmit'),
          },
        ),
        graph(
          'TCP retransmissions',
          'Segments sent again, for each new one. Over 1% suggests loss on the path.',
          'percentunit',
          {
            '': `${rate('node_netstat_Tcp_RetransSegs')} / ${rate('node_netstat_Tcp_OutSegs')}`,
          },
        ),
      ],
      [
        graph('Overflows', 'What arrived faster than a program or the kernel took it. These should be 0.', 'pps', {
          'TCP listen queue': rate('node_netstat_TcpExt_ListenOverflows'),
          'UDP receive buffer': rate('node_netstat_Udp_RcvbufErrors'),
          'CPU backlog': perHost('sum', rate('node_softnet_dropped_total')),
        }),
        graph(
          'TCP connections',
          'Steady growth is a leak. Many in TIME_WAIT mean that connections are not reused.',
          'short',
          {
            established: 'node_netstat_Tcp_CurrEstab',
            TIME_WAIT: 'node_sockstat_TCP_tw',
          },
        ),
      ],
      [
        table(
          'Accept queues',
          'Connections that wait for the server to accept them. Past the backlog, new ones are dropped.',
          { labels: ['port'], worst: 'Full' },
          {
            Full: measures.share('sysinfo_tcp_listen_queue_length / (sysinfo_tcp_listen_queue_limit + 1)'),
            Waiting: { query: 'sysinfo_tcp_listen_queue_length', unit: 'none' },
            Backlog: { query: 'sysinfo_tcp_listen_queue_limit', unit: 'none' },
          },
        ),
        graph('Link changes', 'Times that a link went down or up in the 15 minutes before.', 'short', {
          '{{device}}': 'increase(node_network_carrier_changes_total{device!="lo"}[15m])',
        }),
      ],
    ],
    systemd: systemdPanels(),
    'Hardware and clock': [
      [
        graph('Temperature', "Each chip's hottest sensor. Virtual machines have none.", 'celsius', {
          '{{chip}}': perHost('max', 'node_hwmon_temp_celsius', 'chip'),
        }),
        graph(
          'Memory errors',
          'ECC errors in the hour before. Corrected ones that recur foretell a failing module.',
          'short',
          {
            corrected: perHost('sum', 'increase(node_edac_correctable_errors_total[1h])'),
            uncorrected: perHost('sum', 'increase(node_edac_uncorrectable_errors_total[1h])'),
          },
        ),
        graph('PCIe errors', 'Errors in the hour before. Many correctable ones suggest a bad slot or riser.', 'short', {
          '{{device}} {{severity}}': 'increase(sysinfo_pcie_errors_total[1h])',
        }),
        graph(
          'Clock error',
          "The kernel's bound on the clock's error. It climbs to 16 s when nothing synchronises it.",
          's',
          {
            '': 'node_timex_maxerror_seconds',
          },
        ),
      ],
      [
        list(
          'System',
          'What this host is called and runs.',
          { labels: ['nodename', 'release', 'machine'], leadsTo: 'inventory' },
          'node_uname_info',
        ).height(4),
      ],
    ],
  },
};
