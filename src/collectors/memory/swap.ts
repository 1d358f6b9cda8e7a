import { readSwapAreas } from '../../linux/memory/swaps.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const area = fieldMetrics(['device', 'swap_type'], {
  sizeBytes: gauge('node_swap_size_bytes', 'Size of the swap area.'),
  usedBytes: gauge('node_swap_used_bytes', 'Bytes in use in the swap area.'),
  priority: gauge('node_swap_priority', 'Areas with a higher priority are filled first.'),
});

export const swap = defineCollector({
  name: 'swap',
  summary: 'Size, use and priority of each swap partition or file.',
  metrics: [area],
  collect(host, out) {
    for (const found of readSwapAreas(host)) out.addFields(area, found, found.path, found.type);
  },
});
