import { expect, test } from 'vitest';
import { conntrack } from '../../../src/collectors/net/conntrack.js';
import { collect } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

test('sums the CPUs by column name, and omits columns that the kernel lacks', async () => {
  const { series, errorCount } = await collect(conntrack, {
    ...folder('/proc/sys/net/netfilter', { nf_conntrack_count: 7, nf_conntrack_max: 4096 }),
    '/proc/net/stat/nf_conntrack': lines(
      'entries clashres drop invalid',
      '00000007 00000001 00000010 00000002',
      '00000007 zz 00000001 00000001',
      '00000007 00000001 0000000a 00000003',
    ),
  });
  expect(series).toEqual({
    node_nf_conntrack_entries: 7,
    node_nf_conntrack_entries_limit: 4096,
    node_nf_conntrack_stat_drop: 26,
    node_nf_conntrack_stat_invalid: 5,
  });
  expect(errorCount).toBe(1);
});
