import { readEntropyPool } from '../../linux/kernel/entropy.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const pool = fieldMetrics([], {
  availableBits: gauge('node_entropy_available_bits', "Entropy in the kernel's pool."),
  sizeBits: gauge('node_entropy_pool_size_bits', "Size of the kernel's entropy pool."),
});

export const entropy = defineCollector({
  name: 'entropy',
  summary: "The kernel's entropy pool.",
  metrics: [pool],
  collect(host, out) {
    out.addFields(pool, readEntropyPool(host));
  },
});
