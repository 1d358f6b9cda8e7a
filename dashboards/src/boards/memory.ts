import type { Board } from '../board.js';
import * as measures from '../measures.js';
import { share } from '../measures.js';
import { graph, stack, stat } from '../panels.js';
import { rate } from '../promql.js';
import { table } from '../table.js';

const pagesAsBytes = (counter: string): string => `${rate(counter)} * sysinfo_memory_page_size_bytes`;
const reclaimStalls = rate('sysinfo_memory_reclaim_stalls_total');

export const memory: Board = {
  name: 'memory',
  title: 'Virtual memory and kernel tables',
  question: 'Is it paging or reclaiming? Which limit comes first?',
  verdict: [
    [
      stat('Memory', 'Share of memory that cannot be had without swapping.', measures.memoryUsed),
      stat('Memory pressure', 'Share of time in which all busy tasks waited for memory.', measures.memoryPressure),
      stat('Swapping in', 'Memory read back from swap. Unlike swap that is merely in use, this makes programs wait.', {
        query: pagesAsBytes('node_vmstat_pswpin'),
        unit: 'Bps',
        limits: [2 ** 20, 10 * 2 ** 20],
      }),
      stat('Direct reclaim', 'Allocations a second that had to free memory themselves, and so waited.', {
        query: reclaimStalls,
        unit: 'ops',
        limits: [1, 100],
      }),
      stat('OOM kills', 'Processes killed for lack of memory in this time range.', measures.oomKills),
      stat('Fullest kernel table', 'The top row of the table below.', measures.fullestTable),
    ],
    [
      table(
        'Which limit comes first?',
        'Each host-wide table, fullest first. At 100%, forks, opens, connections or IPC calls fail.',
        { labels: ['resource'], worst: 'Full' },
        {
          Full: share(measures.tableUsed),
          Used: { query: 'sysinfo_kernel_table_used', unit: 'short' },
          Limit: { query: 'sysinfo_kernel_table_limit', unit: 'short' },
        },
      ),
      graph('Kernel tables over time', 'A line that only climbs is a leak.', 'percentunit', {
        '{{resource}}': measures.tableUsed,
      }).height(9),
    ],
    [
      graph(
        'Swapping',
        'Out alone is housekeeping. In and out together mean that the working set does not fit.',
        'Bps',
        {
          in: pagesAsBytes('node_vmstat_pswpin'),
          out: pagesAsBytes('node_vmstat_pswpout'),
        },
      ),
      graph('Reclaim', 'Pages a second. Far more scanned than reclaimed means that little is left to take.', 'short', {
        'scanned by {{reclaimer}}': rate('sysinfo_memory_scanned_pages_total'),
        'reclaimed by {{reclaimer}}': rate('sysinfo_memory_reclaimed_pages_total'),
      }),
      graph('Stalls', 'Each makes a thread wait: for the disk, for reclaim, or for a contiguous block.', 'ops', {
        'major faults': rate('node_vmstat_pgmajfault'),
        reclaim: reclaimStalls,
        compaction: rate('sysinfo_memory_compaction_stalls_total'),
      }),
    ],
  ],
  details: {
    'Where the memory is': [
      [
        stack(
          'Chief uses',
          'Growth in anonymous memory is a program. Growth in unreclaimable slab is the kernel.',
          'bytes',
          {
            anonymous: 'node_memory_AnonPages_bytes',
            'shared and tmpfs': 'node_memory_Shmem_bytes',
            'file cache': 'node_memory_Cached_bytes + node_memory_Buffers_bytes - node_memory_Shmem_bytes',
            'reclaimable slab': 'node_memory_SReclaimable_bytes',
            'unreclaimable slab': 'node_memory_SUnreclaim_bytes',
            'page tables': 'node_memory_PageTables_bytes',
          },
        ),
        graph('Commitment', 'Memory promised to programs. The limit binds only with vm.overcommit_memory=2.', 'bytes', {
          committed: 'node_memory_Committed_AS_bytes',
          limit: 'node_memory_CommitLimit_bytes',
        }),
      ],
      [
        graph('Swap space', 'Once it is full, the next shortage ends in an OOM kill.', 'bytes', {
          used: 'clamp_min(node_memory_SwapTotal_bytes - node_memory_SwapFree_bytes, 0)',
          size: 'node_memory_SwapTotal_bytes',
        }),
        graph('Unwritten data', 'Where this stays high, the disks are behind and writers get throttled.', 'bytes', {
          dirty: 'node_memory_Dirty_bytes',
          'being written': 'node_memory_Writeback_bytes',
        }),
        graph(
          'Name and inode caches',
          'Millions of negative entries come from looking up files that do not exist.',
          'short',
          {
            dentries: 'sysinfo_kernel_dentries',
            'negative dentries': 'sysinfo_kernel_dentries_negative',
            inodes: 'sysinfo_kernel_inodes',
          },
        ),
      ],
    ],
    'Zones, nodes and huge pages': [
      [
        graph('Free memory and watermarks', 'Below low, kswapd reclaims. Below min, allocations stall.', 'bytes', {
          'node {{node}} {{zone}} free': 'sysinfo_memory_zone_free_bytes{zone=~"Normal|DMA32"}',
          'node {{node}} {{zone}} {{level}}':
            'sysinfo_memory_zone_watermark_bytes{zone=~"Normal|DMA32", level=~"min|low"}',
        }),
        graph('Free memory by NUMA node', 'One node can be reclaiming while another has room.', 'bytes', {
          'node {{node}}': 'node_memory_numa_MemFree',
        }),
        graph('Huge pages', 'Pages that stay free are lost to every other use.', 'short', {
          '{{page_size_bytes}} B pool': 'sysinfo_memory_hugepages',
          '{{page_size_bytes}} B free': 'sysinfo_memory_hugepages_free',
        }),
      ],
    ],
    'System V IPC': [
      [
        graph('Shared memory', 'Unattached segments that stay were left by programs that ended.', 'bytes', {
          size: 'sysinfo_ipc_shm_size_bytes',
          resident: 'sysinfo_ipc_shm_resident_bytes',
          unattached: 'sysinfo_ipc_shm_unattached_bytes',
        }),
        graph('Queued messages', 'A rise means that a reader has stopped or is behind.', 'short', {
          '': 'sysinfo_ipc_msg_queued_messages',
        }),
      ],
    ],
  },
};
