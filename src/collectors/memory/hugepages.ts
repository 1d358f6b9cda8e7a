import { readHugePagePools, readTransparentHugePageModes } from '../../linux/memory/huge-pages.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const pools = fieldMetrics(['page_size_bytes'], {
  total: gauge('sysinfo_memory_hugepages', 'Huge pages in the pool of this size, surplus ones included.'),
  free: gauge('sysinfo_memory_hugepages_free', 'Huge pages that are not in use, reserved ones included.'),
  reserved: gauge('sysinfo_memory_hugepages_reserved', 'Free huge pages that are promised to a mapping.'),
  surplus: gauge('sysinfo_memory_hugepages_surplus', "Huge pages beyond the pool's set size."),
});

const transparentInfo = gauge('sysinfo_memory_transparent_hugepages_info', 'The modes of transparent huge pages.', [
  'enabled',
  'defrag',
  'shmem',
]);

export const hugepages = defineCollector({
  name: 'hugepages',
  summary: 'The huge page pool of each size, and the modes of transparent huge pages.',
  optIn: true,
  metrics: [pools, transparentInfo],
  collect(host, out) {
    for (const pool of readHugePagePools(host)) out.addFields(pools, pool, pool.pageSizeBytes);
    const modes = readTransparentHugePageModes(host);
    if (modes.enabled !== undefined) out.addInfo(transparentInfo, modes);
  },
});
