import { pageSizeBytes } from '../../host/own-process.js';
import { readReclaim } from '../../linux/memory/reclaim.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const work = fieldMetrics(['reclaimer'], {
  scannedPages: counter('sysinfo_memory_scanned_pages_total', 'Pages examined in search of memory to reclaim.'),
  reclaimedPages: counter('sysinfo_memory_reclaimed_pages_total', 'Pages reclaimed, also known as steals.'),
});

const stalls = fieldMetrics([], {
  stalls: counter('sysinfo_memory_reclaim_stalls_total', 'Times that an allocation had to reclaim memory itself.'),
  compactionStalls: counter(
    'sysinfo_memory_compaction_stalls_total',
    'Times that an allocation had to compact memory itself.',
  ),
  compactionFailures: counter(
    'sysinfo_memory_compaction_failures_total',
    'Compaction stalls that gave no block of the wanted size.',
  ),
});

const pageSize = gauge('sysinfo_memory_page_size_bytes', 'Size of an ordinary page.');

export const reclaim = defineCollector({
  name: 'reclaim',
  summary: 'Page scans, steals, reclaim and compaction stalls, and the page size.',
  metrics: [work, stalls, pageSize],
  collect(host, out) {
    const facts = readReclaim(host);
    for (const done of facts.work) out.addFields(work, done, done.reclaimer);
    out.addFields(stalls, facts);
    if (host.platform === 'linux') out.add(pageSize, pageSizeBytes());
  },
});
