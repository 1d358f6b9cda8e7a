import { formatCpuList } from '../../facts/cpu.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readCpuPlaces, readCpuSet } from '../../linux/cpu/cpus.js';
import { readNumaNodes, type NumaNode } from '../../linux/memory/numa.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const SETS = ['possible', 'present', 'online', 'isolated', 'nohz_full'] as const;

/** Distances grow with the square of the nodes. */
const MAX_NODES_WITH_DISTANCES = 64;

const setSize = gauge('sysinfo_cpu_set_cpus', `CPUs in each of the kernel's sets: ${SETS.join(', ')}.`, [
  'set',
  'cpus',
]);
const placeInfo = gauge(
  'sysinfo_cpu_placement_info',
  'Where each online CPU is. A core is numbered within its socket.',
  ['cpu', 'socket', 'core', 'node'],
);
const nodeSize = gauge('sysinfo_numa_node_cpus', 'CPUs of each NUMA node.', ['node', 'cpus']);
const distance = gauge('sysinfo_numa_distance', "Relative cost of reaching another node's memory. Its own is 10.", [
  'node',
  'to_node',
]);

export const cpuPlacement = defineCollector({
  name: 'cpu_placement',
  summary: "Each CPU's socket, core and NUMA node; distances between nodes; possible, isolated and nohz CPUs.",
  optIn: true,
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [setSize, placeInfo, nodeSize, distance],
  collect(host, out) {
    for (const set of SETS) {
      const cpus = readCpuSet(host, set);
      out.add(setSize, cpus?.length, set, formatCpuList(cpus ?? []));
    }
    const nodes = readNumaNodes(host);
    const nodeByCpu = new Map(nodes.flatMap(({ node, cpus = [] }) => cpus.map((cpu) => [cpu, node])));
    for (const { cpu, isOnline, packageId, coreId } of readCpuPlaces(host)) {
      if (isOnline) out.addInfo(placeInfo, { cpu, socket: packageId, core: coreId, node: nodeByCpu.get(cpu) });
    }
    addNodes(out, nodes);
  },
});

function addNodes(out: Sink, nodes: readonly NumaNode[]): void {
  for (const { node, cpus, distances } of nodes) {
    out.add(nodeSize, cpus?.length, node, formatCpuList(cpus ?? []));
    if (nodes.length > MAX_NODES_WITH_DISTANCES) out.omit(distances.size);
    else for (const [other, cost] of distances) out.add(distance, cost, node, other);
  }
}
