import { formatCpuList, type CpuTopology } from '../../facts/cpu.js';
import { readCpuTopology } from '../../linux/cpu/cpu-topology.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const totals = fieldMetrics([], {
  sockets: gauge('sysinfo_cpu_sockets', 'Sockets with an online CPU.'),
  cores: gauge('sysinfo_cpu_cores', 'Cores with an online CPU.'),
  threads: gauge('sysinfo_cpu_threads', 'Online CPUs, that is, hardware threads.'),
});

const modelInfo = gauge('sysinfo_cpu_model_info', 'Each model of CPU, and the CPUs that are of it.', [
  'cpus',
  'vendor',
  'model',
  'family',
  'stepping',
  'microcode',
]);

const caches = fieldMetrics(['level', 'type', 'cpus'], {
  sizeBytes: gauge('sysinfo_cpu_cache_size_bytes', 'Size of one cache of this kind.'),
  instances: gauge('sysinfo_cpu_cache_instances', 'How many caches of this kind the host has.'),
  lineBytes: gauge('sysinfo_cpu_cache_line_size_bytes', 'Size of a line in this kind of cache.'),
  ways: gauge('sysinfo_cpu_cache_ways', 'Associativity of this kind of cache.'),
  sets: gauge('sysinfo_cpu_cache_sets', 'Sets in one cache of this kind.'),
});

export const cpuTopology = defineCollector({
  name: 'cpu_topology',
  summary: 'Sockets, cores, threads, CPU models and caches.',
  metrics: [totals, modelInfo, caches],
  async collect(host, out) {
    addCpuTopology(out, await readCpuTopology(host));
  },
});

export function addCpuTopology(out: Sink, topology: CpuTopology): void {
  out.addFields(totals, topology);
  for (const { cpus, vendor, name, family, stepping, microcode } of topology.models) {
    out.addInfo(modelInfo, { cpus: formatCpuList(cpus), vendor, model: name, family, stepping, microcode });
  }
  for (const cache of topology.caches) out.addFields(caches, cache, cache.level, cache.type, formatCpuList(cache.cpus));
}
