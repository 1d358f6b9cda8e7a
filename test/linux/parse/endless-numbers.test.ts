import { expect, test } from 'vitest';
import { bcache } from '../../../src/collectors/block/bcache.js';
import { bcachefs } from '../../../src/collectors/fs/bcachefs.js';
import { cpuTopology } from '../../../src/collectors/cpu/cpu-topology.js';
import { collect, only } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const BEYOND_A_DOUBLE = '9'.repeat(400);

test.each([
  [bcache, folder('/sys/fs/bcache/a-1', { btree_cache_size: `${BEYOND_A_DOUBLE}k` })],
  [bcachefs, folder('/sys/fs/bcachefs/0123abcd-1', { btree_cache_size: `${BEYOND_A_DOUBLE} KiB` })],
  [cpuTopology, folder('/sys/devices/system/cpu/cpu0/cache/index0', { level: 1, type: 'Data', size: BEYOND_A_DOUBLE })],
])('$0.name gives no size where it would be infinite', async (collector, tree) => {
  expect(only((await collect(collector, tree)).series, /cache_size_bytes/)).toEqual({});
});
