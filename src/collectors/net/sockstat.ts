import { readSocketCounts } from '../../linux/net/sockstat.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge, template } from '../../metrics/metric.js';

const count = template(gauge('node_sockstat_<field>', "The kernel's socket count <field>."));
const memory = template(gauge('node_sockstat_<protocol>_mem_bytes', 'Memory held by <protocol> sockets.'));

export const sockstat = defineCollector({
  name: 'sockstat',
  summary: 'Sockets in use and their memory, by protocol.',
  metrics: [count, memory],
  collect(host, out) {
    for (const { protocol, counts, memoryBytes } of readSocketCounts(host)) {
      for (const [name, value] of counts) out.add(count.named(`${protocol}_${name}`), value);
      if (memoryBytes !== undefined) out.add(memory.named(protocol), memoryBytes);
    }
  },
});
