import { readFreeBlocks } from '../../linux/memory/buddyinfo.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const blocks = gauge('node_buddyinfo_blocks', 'Free blocks of 2^size pages.', ['node', 'zone', 'size']);

export const buddyinfo = defineCollector({
  name: 'buddyinfo',
  summary: 'Free memory blocks by size, which show fragmentation.',
  optIn: true,
  metrics: [blocks],
  collect(host, out) {
    for (const { node, zone, countsByOrder } of readFreeBlocks(host)) {
      countsByOrder.forEach((count, order) => out.add(blocks, count, node, zone, order));
    }
  },
});
