import { expect, test } from 'vitest';
import { bcache } from '../../../src/collectors/block/bcache.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

const SET = folder('/sys/fs/bcache/a-1', {
  btree_cache_size: '3.0M',
  tree_depth: 'junk',
  'bdev2/dirty_data': '1.10k',
  'bdev2/stats_total/cache_hits': 12,
  'bdev2/writeback_rate_debug': lines('rate:\t\t4.0k/sec', 'proportional:\t-2.5k', 'change:\t\t', 'next io:\t-1ms'),
  'cache0/written': '2.0T',
  'cache0/priority_stats': lines('Unused:\t\t40%', 'Clean:\t\t58%', 'Metadata:\t2%'),
});

test('reads rounded sizes, with their sign, and omits what is not a number', async () => {
  expect((await collect(bcache, SET)).series).toEqual({
    'node_bcache_btree_cache_size_bytes{uuid="a-1"}': 3 * 2 ** 20,
    'node_bcache_dirty_data_bytes{backing_device="bdev2",uuid="a-1"}': 1024 + 1000,
    'node_bcache_cache_hits_total{backing_device="bdev2",uuid="a-1"}': 12,
    'node_bcache_writeback_rate{backing_device="bdev2",uuid="a-1"}': 4096,
    'node_bcache_writeback_rate_proportional_term{backing_device="bdev2",uuid="a-1"}': -(2048 + 500),
    'node_bcache_written_bytes_total{cache_device="cache0",uuid="a-1"}': 2 ** 41,
  });
});

test('reads the priorities on request', async () => {
  expect(only((await collect(bcache, SET, ['--collector.bcache.priorityStats'])).series, /priority/)).toEqual({
    'node_bcache_priority_stats_unused_percent{cache_device="cache0",uuid="a-1"}': 40,
    'node_bcache_priority_stats_metadata_percent{cache_device="cache0",uuid="a-1"}': 2,
  });
});
