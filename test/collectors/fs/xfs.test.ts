import { expect, test } from 'vitest';
import { xfs } from '../../../src/collectors/fs/xfs.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('names the columns, and passes over rows and columns that it does not know', async () => {
  const text = lines('extent_alloc 1 2 3 4 99', 'rw 5 6', 'defer_relog 0', 'gc xpc 0');
  const { series, errorCount } = await collect(xfs, { '/sys/fs/xfs/dm-0/stats/stats': text });
  expect(series).toEqual({
    'node_xfs_extent_allocation_extents_allocated_total{device="dm-0"}': 1,
    'node_xfs_extent_allocation_blocks_allocated_total{device="dm-0"}': 2,
    'node_xfs_extent_allocation_extents_freed_total{device="dm-0"}': 3,
    'node_xfs_extent_allocation_blocks_freed_total{device="dm-0"}': 4,
    'node_xfs_write_calls_total{device="dm-0"}': 5,
    'node_xfs_read_calls_total{device="dm-0"}': 6,
  });
  expect(errorCount).toBe(0);
});

test('a bad or cut-off row costs only itself', async () => {
  const { series, errorCount } = await collect(xfs, { '/sys/fs/xfs/sda1/stats/stats': 'dir 1 ? 3 4\nrw 7\nabt 1 2' });
  expect(series).toEqual({ 'node_xfs_write_calls_total{device="sda1"}': 7 });
  expect(errorCount).toBe(2);
});
