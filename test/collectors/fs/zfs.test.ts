import { expect, test } from 'vitest';
import { zfs } from '../../../src/collectors/fs/zfs.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

const ROOT = '/proc/spl/kstat/zfs';
const named = (...rows: string[]) => lines(`9 1 0x01 ${rows.length} 400 10 20`, 'name    type data', ...rows);

test('OpenZFS 2: signed values, hexadecimal dataset ids, and no pool I/O', async () => {
  const { series, errorCount } = await collect(
    zfs,
    folder(ROOT, {
      arcstats: named('c_max    4    18446744073709551615', 'memory_available_bytes    3    -4096', 'small 2 7'),
      fm: named('erpt-duplicates    4    2'),
      dbgmsg: 'timestamp message',
      'tank/state': 'DEGRADED',
      'tank/iostats': named('trim_extents_written 4 1'),
      'tank/objset-0x36': named('dataset_name    7    tank/my  files 2', 'nread    4    512', 'zil_commit_count 4 3'),
    }),
  );
  expect(only(series, /^(?!.*state)/)).toEqual({
    node_zfs_arc_c_max: 2 ** 64,
    node_zfs_arc_memory_available_bytes: -4096,
    node_zfs_arc_small: 7,
    node_zfs_fm_erpt_duplicates: 2,
    'node_zfs_zpool_dataset_nread{dataset="tank/my  files 2",zpool="tank"}': 512,
    'node_zfs_zpool_dataset_zil_commit_count{dataset="tank/my  files 2",zpool="tank"}': 3,
  });
  expect(series['node_zfs_zpool_state{state="degraded",zpool="tank"}']).toBe(1);
  expect(series['node_zfs_zpool_state{state="online",zpool="tank"}']).toBe(0);
  expect(errorCount).toBe(0);
});

test("an older pool's I/O is one row under its names", async () => {
  const { series } = await collect(zfs, {
    [`${ROOT}/old/io`]: lines('3 3 0x00 1 80 1 2', 'nread nwritten ', '10    20 '),
  });
  expect(series).toEqual({ 'node_zfs_zpool_nread{zpool="old"}': 10, 'node_zfs_zpool_nwritten{zpool="old"}': 20 });
});

test.each([
  [
    'the last row that the header promises needs no line end',
    named('a 4 1', 'b 4 22').slice(0, -1),
    { node_zfs_arc_a: 1, node_zfs_arc_b: 22 },
    0,
  ],
  ['an earlier one does', named('a 4 1', 'b 4 22', 'c 4 3').slice(0, -8), { node_zfs_arc_a: 1 }, 1],
  ['a bad row costs only itself', named('a 4 x', 'b 4 2'), { node_zfs_arc_b: 2 }, 1],
])('%s', async (_, text, series, errorCount) => {
  const result = await collect(zfs, { [`${ROOT}/arcstats`]: text });
  expect([result.series, result.errorCount]).toEqual([series, errorCount]);
});
