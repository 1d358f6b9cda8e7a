import { readNumaMemory } from '../../linux/memory/numa.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge, template } from '../../metrics/metric.js';

const field = template(
  gauge('node_memory_numa_<field>', "<field> in the node's meminfo: bytes, or a count of huge pages.", ['node']),
);
const allocated = template(
  counter('node_memory_numa_<outcome>_total', "Pages counted as <outcome> in the node's numastat.", ['node']),
);

export const meminfoNuma = defineCollector({
  name: 'meminfo_numa',
  summary: 'Memory, hits and misses of each NUMA node.',
  optIn: true,
  metrics: [field, allocated],
  collect(host, out) {
    for (const { node, fields, allocations } of readNumaMemory(host)) {
      for (const { name, value } of fields) out.add(field.named(name), value, node);
      for (const [outcome, pages] of allocations) out.add(allocated.named(outcome), pages, node);
    }
  },
});
