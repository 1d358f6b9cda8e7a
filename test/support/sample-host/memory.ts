// 16 GiB in two NUMA nodes.
import { folder, lines, type Tree } from '../tree.js';
import { counted, merged } from './rows.js';

const MEMINFO_KIBIBYTES = {
  ...{ MemTotal: 16_318_412, MemFree: 2_104_320, MemAvailable: 9_871_236, Buffers: 412_340, Cached: 7_012_448 },
  ...{ SwapCached: 10_240, Active: 7_340_032, Inactive: 5_242_880, 'Active(anon)': 4_194_304 },
  ...{ 'Inactive(anon)': 1_048_576, 'Active(file)': 3_145_728, 'Inactive(file)': 4_194_304, Unevictable: 27_648 },
  ...{ Mlocked: 27_648, SwapTotal: 4_194_300, SwapFree: 3_932_156, Dirty: 1532, Writeback: 16, AnonPages: 5_120_000 },
  ...{ Mapped: 803_212, Shmem: 262_144, KReclaimable: 610_304, Slab: 820_224, SReclaimable: 610_304 },
  ...{ SUnreclaim: 209_920, KernelStack: 12_416, PageTables: 48_212, NFS_Unstable: 0, Bounce: 0, WritebackTmp: 0 },
  ...{ CommitLimit: 12_353_504, Committed_AS: 9_437_184, VmallocTotal: 34_359_738_367, VmallocUsed: 61_440 },
  ...{ VmallocChunk: 0, Percpu: 4096, HardwareCorrupted: 0, AnonHugePages: 1_048_576, ShmemHugePages: 2048 },
  ...{ ShmemPmdMapped: 2048, Hugepagesize: 2048, DirectMap4k: 401_408, DirectMap2M: 9_003_008 },
};

const VMSTAT_KEYS = `nr_free_pages nr_dirty pgpgin pgpgout pswpin pswpout allocstall_normal allocstall_movable pgfault
  pgmajfault pgsteal_kswapd pgsteal_direct pgscan_kswapd pgscan_direct oom_kill compact_stall compact_fail`;

const node = (number: number) =>
  folder(`/sys/devices/system/node/node${number}`, {
    cpulist: number === 0 ? '0-1' : '2-3',
    distance: number === 0 ? '10 21' : '21 10',
    meminfo: lines(
      `Node ${number} MemTotal:        8159206 kB`,
      `Node ${number} MemFree:         1052160 kB`,
      `Node ${number} MemUsed:         7107046 kB`,
      `Node ${number} Active(file):    1572864 kB`,
      `Node ${number} HugePages_Total:    32`,
    ),
    numastat: lines(
      ...counted('numa_hit numa_miss numa_foreign interleave_hit local_node other_node', 5000).map((row) =>
        row.join(' '),
      ),
    ),
  });

const zone = (number: number) =>
  lines(
    `Node ${number}, zone   Normal`,
    '  pages free     263040',
    '        min      8412',
    '        low      10515',
    '        high     12618',
    '        spanned  2097152',
    '        managed  2039801',
    '        protection: (0, 0, 0, 0)',
  );

/** An SMBIOS structure of type 17: 8 GiB of DDR4 at 2,933 MT/s. */
function memoryDevice(slot: number): Buffer {
  const fields = Buffer.alloc(0x28);
  fields.set([17, fields.length, slot, 0x11]);
  fields.writeUInt16LE(8192, 0x0c);
  fields.set([0x09, 0, 1, 2, 0x1a], 0x0e);
  fields.writeUInt16LE(2933, 0x15);
  fields.set([3, 4, 0, 5], 0x17);
  return Buffer.concat([fields, Buffer.from(`DIMM_A${slot}\0NODE ${slot}\0Acme Memory\0S${slot}1\0AM-8G-2933\0\0`)]);
}

export const MEMORY: Tree = {
  '/proc/meminfo': lines(
    ...Object.entries(MEMINFO_KIBIBYTES).map(([key, amount]) => `${`${key}:`.padEnd(16)} ${amount} kB`),
    'HugePages_Total:      64',
    'HugePages_Free:       24',
    'HugePages_Rsvd:        8',
    'HugePages_Surp:        2',
  ),
  '/proc/vmstat': lines(...counted(VMSTAT_KEYS, 100).map((row) => row.join(' '))),
  '/proc/zoneinfo': zone(0) + zone(1),
  '/proc/buddyinfo': lines('Node 0, zone   Normal    912    430    77 ', 'Node 1, zone   Normal    845    391    64 '),
  ...merged([0, 1].map(node)),
  ...folder('/sys/kernel/mm', {
    'hugepages/hugepages-2048kB/nr_hugepages': 64,
    'hugepages/hugepages-2048kB/free_hugepages': 24,
    'hugepages/hugepages-2048kB/resv_hugepages': 8,
    'hugepages/hugepages-2048kB/surplus_hugepages': 2,
    'transparent_hugepage/enabled': 'always [madvise] never',
    'transparent_hugepage/defrag': 'always defer defer+madvise [madvise] never',
    'transparent_hugepage/shmem_enabled': 'always within_size advise [never] deny force',
  }),
  '/sys/firmware/dmi/tables/DMI': Buffer.concat([memoryDevice(0), memoryDevice(1), Buffer.of(127, 4, 0, 0x7f, 0, 0)]),
  ...folder('/sys/devices/system/edac/mc/mc0', {
    ce_count: 3,
    ue_count: 0,
    ce_noinfo_count: 1,
    ue_noinfo_count: 0,
    'csrow0/ce_count': 2,
    'csrow0/ue_count': 0,
    'csrow0/ch0_ce_count': 2,
    'csrow0/ch0_dimm_label': 'DIMM_A0',
  }),
};
