import { readKsm } from '../../linux/memory/ksm.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const figures = fieldMetrics([], {
  fullScans: counter('node_ksmd_full_scans_total', 'Passes over all mergeable memory.'),
  mergesAcrossNodes: gauge('node_ksmd_merge_across_nodes', 'Whether pages of different NUMA nodes may be merged.'),
  sharedPages: gauge('node_ksmd_pages_shared', 'Merged pages in use.'),
  sharingPages: gauge('node_ksmd_pages_sharing', 'Further users of those pages, and so the pages saved.'),
  pagesPerScan: gauge('node_ksmd_pages_to_scan', 'Pages that ksmd looks at before it sleeps.'),
  unsharedPages: gauge('node_ksmd_pages_unshared', 'Pages for which no twin was found.'),
  volatilePages: gauge('node_ksmd_pages_volatile', 'Pages that change too fast to be merged.'),
  profitBytes: gauge('node_ksmd_general_profit_bytes', 'Memory saved, less what the bookkeeping takes.'),
  mode: gauge('node_ksmd_run', '0 stopped, 1 running, 2 stopped with all pages unmerged.'),
  sleepSeconds: gauge('node_ksmd_sleep_seconds', 'How long ksmd sleeps between scans.'),
});

export const ksmd = defineCollector({
  name: 'ksmd',
  summary: 'Kernel samepage merging.',
  optIn: true,
  metrics: [figures],
  collect: (host, out) => out.addFields(figures, readKsm(host)),
});
