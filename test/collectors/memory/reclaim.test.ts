import { expect, test } from 'vitest';
import { reclaim } from '../../../src/collectors/memory/reclaim.js';
import { collect, only } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

async function countersOf(...vmstat: string[]) {
  return only((await collect(reclaim, { '/proc/vmstat': lines(...vmstat) })).series, /_total/);
}

test('a current kernel: pages count once, though it also lists them as anon and file', async () => {
  const series = await countersOf(
    ...['allocstall_dma32 1', 'allocstall_normal 20', 'allocstall_movable 300', 'allocstall_device 0'],
    ...['pgsteal_kswapd 70', 'pgsteal_direct 8', 'pgsteal_khugepaged 2', 'pgsteal_anon 30', 'pgsteal_file 50'],
    ...['pgscan_kswapd 100', 'pgscan_direct 10', 'pgscan_khugepaged 5', 'pgscan_anon 40', 'pgscan_file 75'],
    ...['pgscan_direct_throttle 9', 'compact_stall 6', 'compact_fail 4', 'compact_success 2'],
  );
  expect(series).toEqual({
    'sysinfo_memory_scanned_pages_total{reclaimer="kswapd"}': 100,
    'sysinfo_memory_scanned_pages_total{reclaimer="direct"}': 10,
    'sysinfo_memory_scanned_pages_total{reclaimer="khugepaged"}': 5,
    'sysinfo_memory_reclaimed_pages_total{reclaimer="kswapd"}': 70,
    'sysinfo_memory_reclaimed_pages_total{reclaimer="direct"}': 8,
    'sysinfo_memory_reclaimed_pages_total{reclaimer="khugepaged"}': 2,
    sysinfo_memory_reclaim_stalls_total: 321,
    sysinfo_memory_compaction_stalls_total: 6,
    sysinfo_memory_compaction_failures_total: 4,
  });
});

test('a kernel before 4.8: zones are added up, and throttling is no zone', async () => {
  const series = await countersOf(
    ...['pgsteal_kswapd_dma32 1', 'pgsteal_kswapd_normal 20', 'pgsteal_direct_dma32 3', 'pgsteal_direct_normal 40'],
    ...['pgscan_kswapd_dma32 5', 'pgscan_kswapd_high 60', 'pgscan_direct_dma 7', 'pgscan_direct_movable 80'],
    ...['pgscan_direct_throttle 900', 'allocstall 11'],
  );
  expect(series).toEqual({
    'sysinfo_memory_scanned_pages_total{reclaimer="kswapd"}': 65,
    'sysinfo_memory_scanned_pages_total{reclaimer="direct"}': 87,
    'sysinfo_memory_reclaimed_pages_total{reclaimer="kswapd"}': 21,
    'sysinfo_memory_reclaimed_pages_total{reclaimer="direct"}': 43,
    sysinfo_memory_reclaim_stalls_total: 11,
  });
});

test('a kernel without these counters gives none', async () => {
  expect(await countersOf('nr_free_pages 5')).toEqual({});
});
