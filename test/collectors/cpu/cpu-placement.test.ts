import { expect, test } from 'vitest';
import { cpuPlacement } from '../../../src/collectors/cpu/cpu-placement.js';
import { collect, only } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const NODES = '/sys/devices/system/node';

const cpus = folder('/sys/devices/system/cpu', {
  possible: '0-7',
  present: '0-2',
  online: '0,2',
  isolated: '',
  nohz_full: '(null)',
  'cpu0/topology/physical_package_id': 0,
  'cpu0/topology/core_id': 4,
  'cpu1/online': 0,
  'cpu2/topology/physical_package_id': 1,
  'cpu2/topology/core_id': 4,
});

/** Numbered with gaps, and in another order as text. Node 10 is memory without CPUs. */
const nodes = folder(NODES, {
  'node0/cpulist': '0',
  'node0/distance': '10 21 40',
  'node8/cpulist': '2',
  'node8/distance': '21 10 50',
  'node10/cpulist': '',
  'node10/distance': '40 50 10',
});

test('counts the sets of CPUs, and places each online one', async () => {
  const { series } = await collect(cpuPlacement, { ...cpus, ...nodes });
  expect(only(series, /cpus|placement/)).toEqual({
    'sysinfo_cpu_set_cpus{cpus="0-7",set="possible"}': 8,
    'sysinfo_cpu_set_cpus{cpus="0-2",set="present"}': 3,
    'sysinfo_cpu_set_cpus{cpus="0,2",set="online"}': 2,
    'sysinfo_cpu_set_cpus{set="isolated"}': 0,
    'sysinfo_cpu_placement_info{core="4",cpu="0",node="0",socket="0"}': 1,
    'sysinfo_cpu_placement_info{core="4",cpu="2",node="8",socket="1"}': 1,
    'sysinfo_numa_node_cpus{cpus="0",node="0"}': 1,
    'sysinfo_numa_node_cpus{cpus="2",node="8"}': 1,
    'sysinfo_numa_node_cpus{node="10"}': 0,
  });
});

test('the columns of a distance row are the online nodes, not the numbers from 0', async () => {
  expect(only((await collect(cpuPlacement, nodes)).series, /distance\{node="8"/)).toEqual({
    'sysinfo_numa_distance{node="8",to_node="0"}': 21,
    'sysinfo_numa_distance{node="8",to_node="8"}': 10,
    'sysinfo_numa_distance{node="8",to_node="10"}': 50,
  });
});

test('a row that does not fit the nodes is left out', async () => {
  const { series } = await collect(cpuPlacement, { ...nodes, [`${NODES}/node8/distance`]: '21 10\n' });
  expect(Object.keys(only(series, /distance/))).toHaveLength(6);
});

test('beyond 64 nodes the distances are counted as omitted', async () => {
  const row = Array.from({ length: 65 }, () => 20);
  const tree = Object.fromEntries(row.map((_, node) => [`${NODES}/node${node}/distance`, `${row.join(' ')}\n`]));
  const { series, omittedCount } = await collect(cpuPlacement, tree);
  expect({ series, omittedCount }).toEqual({ series: {}, omittedCount: 65 * 65 });
});
