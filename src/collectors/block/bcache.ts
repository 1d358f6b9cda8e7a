import { switchFlag } from '../../config/flag.js';
import { listCacheSets, readCacheSet } from '../../linux/block/bcache.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const cacheSet = fieldMetrics(['uuid'], {
  averageKeySize: gauge('node_bcache_average_key_size_sectors', 'Data per key of the btree, on average.'),
  btreeCacheBytes: gauge('node_bcache_btree_cache_size_bytes', 'Memory that the btree cache takes.'),
  availablePercent: gauge('node_bcache_cache_available_percent', 'Share of the cache that holds no dirty data.'),
  congestion: gauge('node_bcache_congested', 'How congested the cache is; 0 when it is not.'),
  rootUsagePercent: gauge('node_bcache_root_usage_percent', "How full the btree's root node is."),
  treeDepth: gauge('node_bcache_tree_depth', 'Depth of the btree.'),
  journalEntries: gauge('node_bcache_active_journal_entries', 'Journal entries that are newer than the index.'),
  btreeNodes: gauge('node_bcache_btree_nodes', 'Nodes in the btree.'),
  readRaces: counter('node_bcache_cache_read_races_total', 'Reads whose bucket was reused before they ended.'),
});
const btreeReadTime = gauge(
  'node_bcache_btree_read_average_duration_seconds',
  'Average time to read a btree node. As in node_exporter, it is a thousandth of the true time.',
  ['uuid'],
);

const BACKING_LABELS = ['uuid', 'backing_device'] as const;
const backing = fieldMetrics(BACKING_LABELS, {
  dirtyBytes: gauge('node_bcache_dirty_data_bytes', 'Cached data not yet written to the backing device.'),
  bypassedBytes: counter('node_bcache_bypassed_bytes_total', 'I/O that went past the cache.'),
  hits: counter('node_bcache_cache_hits_total', 'Requests served from the cache.'),
  misses: counter('node_bcache_cache_misses_total', 'Requests that missed the cache, in whole or in part.'),
  bypassHits: counter('node_bcache_cache_bypass_hits_total', 'Hits of requests that were meant to bypass the cache.'),
  bypassMisses: counter('node_bcache_cache_bypass_misses_total', 'Misses of requests that were meant to bypass it.'),
  missCollisions: counter('node_bcache_cache_miss_collisions_total', 'Misses not cached because a write came first.'),
  readaheads: counter('node_bcache_cache_readaheads_total', 'Read-aheads, on kernels that still make them.'),
});
const writeback = fieldMetrics(BACKING_LABELS, {
  targetBytes: gauge('node_bcache_dirty_target_bytes', 'The amount of dirty data that write-back aims for.'),
  rate: gauge('node_bcache_writeback_rate', 'Write-back rate, in bytes per second.'),
  proportionalTerm: gauge('node_bcache_writeback_rate_proportional_term', "The rate controller's proportional term."),
  integralTerm: gauge('node_bcache_writeback_rate_integral_term', "The rate controller's integral term."),
  change: gauge('node_bcache_writeback_change', 'The last change of the write-back rate.'),
});

const CACHE_LABELS = ['uuid', 'cache_device'] as const;
const cache = fieldMetrics(CACHE_LABELS, {
  errors: gauge('node_bcache_io_errors', 'Recent I/O errors of the cache device. The number decays.'),
  metadataWrittenBytes: counter('node_bcache_metadata_written_bytes_total', 'Metadata written to the cache device.'),
  writtenBytes: counter('node_bcache_written_bytes_total', 'Data written to the cache device.'),
});
const priorities = fieldMetrics(CACHE_LABELS, {
  unusedPercent: gauge('node_bcache_priority_stats_unused_percent', 'Share of the cache device that holds nothing.'),
  metadataPercent: gauge('node_bcache_priority_stats_metadata_percent', 'Share of it that holds metadata.'),
});

const prioritiesFlag = switchFlag(
  'collector.bcache.priorityStats',
  'Also report priority statistics, which are costly.',
);

export const bcache = defineCollector({
  name: 'bcache',
  summary: 'Hits, dirty data and write-back of each bcache set.',
  comesWithDevice: true,
  metrics: [cacheSet, btreeReadTime, backing, writeback, cache, priorities],
  flags: [prioritiesFlag],
  create(settings) {
    const withPriorities = settings.get(prioritiesFlag);
    return async (host, out) => {
      for (const uuid of listCacheSets(host)) {
        const set = await readCacheSet(host, uuid, withPriorities);
        out.addFields(cacheSet, set, uuid);
        out.add(btreeReadTime, set.btreeReadMicros && set.btreeReadMicros / 1e9, uuid);
        for (const device of set.backingDevices) {
          out.addFields(backing, device, uuid, device.name);
          out.addFields(writeback, device.writeback, uuid, device.name);
        }
        for (const device of set.caches) {
          out.addFields(cache, device, uuid, device.name);
          out.addFields(priorities, device.priorities, uuid, device.name);
        }
      }
    };
  },
});
