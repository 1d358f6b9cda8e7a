import { expect, test } from 'vitest';
import { meminfoNuma } from '../../../src/collectors/memory/meminfo-numa.js';
import { collect } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

test("gives each node's memory in bytes, and its hits and misses in pages", async () => {
  const { series, errorCount } = await collect(
    meminfoNuma,
    folder('/sys/devices/system/node', {
      online: '0,8',
      // Old kernels begin the file with an empty line.
      'node0/meminfo': lines('', 'Node 0 MemTotal:  16 kB', 'Node 0 Active(file):  2 kB', 'Node 0 HugePages_Free:  3'),
      'node0/numastat': lines('numa_hit 900', 'numa_miss 7'),
      'node8/meminfo': lines('Node 8 MemTotal:  32 kB'),
    }),
  );
  expect(series).toEqual({
    'node_memory_numa_MemTotal{node="0"}': 16_384,
    'node_memory_numa_Active_file{node="0"}': 2048,
    'node_memory_numa_HugePages_Free{node="0"}': 3,
    'node_memory_numa_numa_hit_total{node="0"}': 900,
    'node_memory_numa_numa_miss_total{node="0"}': 7,
    'node_memory_numa_MemTotal{node="8"}': 32_768,
  });
  expect(errorCount).toBe(0);
});
