import { readZoneSections } from '../../linux/memory/zoneinfo.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge, template, type Metric } from '../../metrics/metric.js';

const ZONE = ['node', 'zone'] as const;

/** The keys whose metrics are named alike. */
function lines(declare: typeof gauge, suffix: string, keys: string): [string, Metric<typeof ZONE>][] {
  return keys
    .split(/\s+/)
    .map((key) => [key, declare(`node_zoneinfo_${key}${suffix}`, `${key} in /proc/zoneinfo.`, ZONE)]);
}

const byKey = new Map([
  ...lines(gauge, '', 'nr_free_pages nr_anon_pages nr_file_pages nr_anon_transparent_hugepages'),
  ...lines(gauge, 's', 'nr_kernel_stack'),
  ...lines(
    gauge,
    '_pages',
    `min low high scanned spanned present managed nr_active_anon nr_inactive_anon nr_isolated_anon nr_active_file
    nr_inactive_file nr_isolated_file nr_slab_reclaimable nr_slab_unreclaimable nr_mlock_stack nr_mapped nr_dirty
    nr_writeback nr_unevictable nr_shmem`,
  ),
  ...lines(
    counter,
    '_total',
    'nr_dirtied nr_written numa_hit numa_miss numa_foreign numa_interleave numa_local numa_other',
  ),
]);
const reserve = template(
  gauge('node_zoneinfo_protection_<index>', 'Pages kept from allocations that could use zone number <index>.', ZONE),
);

export const zoneinfo = defineCollector({
  name: 'zoneinfo',
  summary: 'Page counts and watermarks of each memory zone.',
  optIn: true,
  metrics: [...byKey.values(), reserve],
  collect(host, out) {
    for (const { node, zone, counts, protection } of readZoneSections(host)) {
      for (const [key, metric] of byKey) out.add(metric, counts.get(key), node, zone);
      protection.forEach((pages, index) => out.add(reserve.named(String(index)), pages, node, zone));
    }
  },
});
