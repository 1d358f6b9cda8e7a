import { readMemoryZones } from '../../linux/memory/zoneinfo.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const sizes = fieldMetrics(['node', 'zone'], {
  managedBytes: gauge('sysinfo_memory_zone_managed_bytes', 'Memory in the zone that the page allocator manages.'),
  freeBytes: gauge('sysinfo_memory_zone_free_bytes', 'Free memory in the zone.'),
});

const watermark = gauge(
  'sysinfo_memory_zone_watermark_bytes',
  'Free memory below which kswapd wakes (low) or allocations stall (min), and above which kswapd sleeps (high).',
  ['node', 'zone', 'level'],
);

export const watermarks = defineCollector({
  name: 'watermarks',
  summary: 'Free memory beside the reclaim watermarks, for each zone. Its cost grows with CPUs and nodes.',
  optIn: true,
  metrics: [sizes, watermark],
  collect(host, out) {
    for (const facts of readMemoryZones(host)) {
      const { node, zone, watermarkBytes } = facts;
      out.addFields(sizes, facts, node, zone);
      for (const [level, bytes] of Object.entries(watermarkBytes)) out.add(watermark, bytes, node, zone, level);
    }
  },
});
