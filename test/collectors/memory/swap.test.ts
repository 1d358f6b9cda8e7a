import { expect, test } from 'vitest';
import { swap } from '../../../src/collectors/memory/swap.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('reports each area in bytes; a bad or cut-off line costs only itself', async () => {
  const text = lines(
    'Filename Type Size Used Priority',
    '/my\\040swap\tfile\t2048\t3\t-2',
    '/dev/sda2 partition many 0 1',
  );
  const { series, errorCount } = await collect(swap, { '/proc/swaps': `${text}/dev/zram0 partition 100 0 10` });
  expect(series).toEqual({
    'node_swap_size_bytes{device="/my swap",swap_type="file"}': 2 * 2 ** 20,
    'node_swap_used_bytes{device="/my swap",swap_type="file"}': 3072,
    'node_swap_priority{device="/my swap",swap_type="file"}': -2,
  });
  expect(errorCount).toBe(2);
});
