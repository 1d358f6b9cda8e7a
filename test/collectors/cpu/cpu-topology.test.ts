import { expect, test } from 'vitest';
import { cpuTopology } from '../../../src/collectors/cpu/cpu-topology.js';
import { formatCpuList } from '../../../src/facts/cpu.js';
import { parseCpuList, parseCpuMask } from '../../../src/linux/cpu/cpu-list.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, folder, lines, type Tree } from '../../support/fake-host.js';

const CPUS = '/sys/devices/system/cpu';
const cpu = (number: number, threads: string, socket: string, more: Tree = {}) =>
  folder(`${CPUS}/cpu${number}`, {
    'topology/thread_siblings_list': threads,
    'topology/core_siblings_list': socket,
    ...more,
  });
const cache = (index: number, level: number, type: string, size: string, shared: string, more: Tree = {}) =>
  folder(`cache/index${index}`, { level, type, size, shared_cpu_list: shared, ...more });
const totals = (series: Record<string, number>) =>
  ['sockets', 'cores', 'threads'].map((name) => series[`sysinfo_cpu_${name}`]);

test('two sockets of one core with two threads: one series for each kind of cache', async () => {
  const tree: Tree = { [`${CPUS}/online`]: '0-3\n' };
  for (const number of [0, 1, 2, 3]) {
    const pair = number % 2 === 0 ? '0,2' : '1,3';
    const geometry = { coherency_line_size: 64, ways_of_associativity: 8, number_of_sets: 64 };
    Object.assign(tree, cpu(number, pair, pair, cache(0, 1, 'Data', '32K', pair, geometry)));
  }
  const { series } = await collect(cpuTopology, tree);
  expect(totals(series)).toEqual([2, 2, 4]);
  expect(only(series, /cache/)).toEqual({
    'sysinfo_cpu_cache_size_bytes{cpus="0-3",level="1",type="data"}': 32 * 1024,
    'sysinfo_cpu_cache_instances{cpus="0-3",level="1",type="data"}': 2,
    'sysinfo_cpu_cache_line_size_bytes{cpus="0-3",level="1",type="data"}': 64,
    'sysinfo_cpu_cache_ways{cpus="0-3",level="1",type="data"}': 8,
    'sysinfo_cpu_cache_sets{cpus="0-3",level="1",type="data"}': 64,
  });
});

test('mixed ARM cores stay apart, and their clusters are one socket', async () => {
  const paragraph = (number: number, part: string) =>
    lines(
      `processor\t: ${number}`,
      'CPU implementer\t: 0x41',
      'CPU variant\t: 0x2',
      `CPU part\t: ${part}`,
      'CPU revision\t: 1',
      '',
    );
  const { series } = await collect(cpuTopology, {
    '/proc/cpuinfo': paragraph(0, '0xd05') + paragraph(1, '0xd05') + paragraph(2, '0xfff'),
    ...cpu(0, '0', '0-1', cache(0, 2, 'Unified', '128K', '0')),
    ...cpu(1, '1', '0-1', cache(0, 2, 'Unified', '128K', '1')),
    ...cpu(2, '2', '2', cache(0, 2, 'Unified', '1M', '2')),
  });
  expect(totals(series)).toEqual([1, 3, 3]);
  expect(only(series, /model|size/)).toEqual({
    'sysinfo_cpu_model_info{cpus="0-1",model="Cortex-A55",stepping="r2p1",vendor="ARM"}': 1,
    'sysinfo_cpu_model_info{cpus="2",model="0xfff",stepping="r2p1",vendor="ARM"}': 1,
    'sysinfo_cpu_cache_size_bytes{cpus="0-1",level="2",type="unified"}': 128 * 1024,
    'sysinfo_cpu_cache_size_bytes{cpus="2",level="2",type="unified"}': 2 ** 20,
  });
});

test('SPARC has its caches in plain files, and its model outside any paragraph', async () => {
  const { series } = await collect(cpuTopology, {
    '/proc/cpuinfo': lines('cpu\t\t: UltraSparc T4  (Niagara4)', 'type\t\t: sun4v'),
    ...cpu(4, '4-5', '4-5', { l1_dcache_size: 16384 }),
    ...cpu(5, '4-5', '4-5', { l1_dcache_size: 16384 }),
  });
  expect(only(series, /model|cache/)).toEqual({
    'sysinfo_cpu_model_info{cpus="4-5",family="sun4v",model="UltraSparc T4 (Niagara4)"}': 1,
    'sysinfo_cpu_cache_size_bytes{cpus="4-5",level="1",type="data"}': 16384,
    'sysinfo_cpu_cache_instances{cpus="4-5",level="1",type="data"}': 1,
  });
});

test("s390's shared caches have a size but no count", async () => {
  const { series } = await collect(cpuTopology, {
    '/proc/cpuinfo': lines(
      'vendor_id : IBM/S390',
      'cache4 : level=3 type=Unified scope=Shared size=1024K',
      'processor 0: version = FF,  machine = 8561',
    ),
    ...cpu(0, '0', '0'),
  });
  expect(only(series, /model|cache/)).toEqual({
    'sysinfo_cpu_model_info{cpus="0",model="8561",vendor="IBM/S390"}': 1,
    'sysinfo_cpu_cache_size_bytes{cpus="0",level="3",type="unified"}': 2 ** 20,
  });
});

test('an old kernel has only masks', async () => {
  const masks = (number: number) =>
    folder(`${CPUS}/cpu${number}/topology`, { thread_siblings: `0,${1 << number}`, core_siblings: '0,3' });
  expect(totals((await collect(cpuTopology, { ...masks(0), ...masks(1) })).series)).toEqual([1, 2, 2]);
});

test('a CPU that goes offline changes the totals at the next scrape', async () => {
  const host = fakeHost({ [`${CPUS}/online`]: '0-1\n', ...cpu(0, '0', '0'), ...cpu(1, '1', '1') });
  const agent = agentOn([cpuTopology], host);
  expect(totals((await agent.collect()).series)).toEqual([2, 2, 2]);
  host.write({ [`${CPUS}/online`]: '0\n' });
  expect(totals((await agent.collect()).series)).toEqual([1, 1, 1]);
});

test('CPU lists and masks', () => {
  expect(parseCpuList('0-2,5,7-8')).toEqual([0, 1, 2, 5, 7, 8]);
  expect(formatCpuList([0, 1, 2, 5, 7, 8])).toBe('0-2,5,7-8');
  expect(parseCpuMask('00000001,00000105')).toEqual([0, 2, 8, 32]);
  expect(['(null)', '3-1', '0-99999999999', '1,'].map(parseCpuList)).toEqual(Array(4).fill(undefined));
});

test('a cache that mixed cores share under different names is one instance', async () => {
  const { series } = await collect(cpuTopology, {
    ...cpu(0, '0', '0-1', cache(0, 3, 'Unified', '4M', '0-1')),
    ...cpu(1, '1', '0-1', { ...cache(0, 2, 'Unified', '1M', '1'), ...cache(1, 3, 'Unified', '4M', '0-1') }),
  });
  expect(only(series, /instances/)).toEqual({
    'sysinfo_cpu_cache_instances{cpus="1",level="2",type="unified"}': 1,
    'sysinfo_cpu_cache_instances{cpus="0-1",level="3",type="unified"}': 1,
  });
});
