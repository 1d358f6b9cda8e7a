import { expect, test } from 'vitest';
import { buddyinfo } from '../../../src/collectors/memory/buddyinfo.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('a column is an order, and a bad line costs only its zone', async () => {
  const text = lines('Node 0, zone      DMA      1      x ', 'Node 12, zone   Normal     70      0      9 ');
  const { series, errorCount } = await collect(buddyinfo, { '/proc/buddyinfo': text });
  expect(series).toEqual({
    'node_buddyinfo_blocks{node="12",size="0",zone="Normal"}': 70,
    'node_buddyinfo_blocks{node="12",size="1",zone="Normal"}': 0,
    'node_buddyinfo_blocks{node="12",size="2",zone="Normal"}': 9,
  });
  expect(errorCount).toBe(1);
});
