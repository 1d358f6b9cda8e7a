import { expect, test } from 'vitest';
import { bcachefs } from '../../../src/collectors/fs/bcachefs.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines, type Tree } from '../../support/fake-host.js';

const UUID = '0123abcd-1';

/** Without the label that every series has. */
async function seriesFrom(files: Tree) {
  const { series } = await collect(bcachefs, folder(`/sys/fs/bcachefs/${UUID}`, files));
  return Object.fromEntries(
    Object.entries(series).map(([key, value]) => [key.replace(new RegExp(`,?uuid="${UUID}"`), ''), value]),
  );
}

test('reads tables in either spelling of sizes, and counts since the filesystem was made', async () => {
  expect(
    await seriesFrom({
      btree_cache_size: '1.50 MiB',
      btree_write_stats: lines('    nr  size', 'initial:  8  2.00k'),
      compression_stats: lines(
        'type  compressed  uncompressed  average extent size',
        'zstd  1.00 GiB  3.00 GiB  512 B',
      ),
      'counters/io_read': lines('since mount:  1k', 'since filesystem creation:  4.00M'),
      'counters/odd': 'since mount:  1',
      'dev-3/label': 'ssd.one',
      'dev-3/io_done': lines('read:', 'user   :100', 'write:', 'sb     :  20', 'user   :'),
      'dev-3/io_errors': lines(
        'IO errors since filesystem creation',
        '  read:  9',
        'IO errors since 2 h ago',
        '  read:  1',
      ),
    }),
  ).toEqual({
    'node_bcachefs_info{}': 1,
    'node_bcachefs_btree_cache_size_bytes{}': 1.5 * 2 ** 20,
    'node_bcachefs_btree_writes_total{type="initial"}': 8,
    'node_bcachefs_btree_write_average_size_bytes{type="initial"}': 2048,
    'node_bcachefs_compression_compressed_bytes{algorithm="zstd"}': 2 ** 30,
    'node_bcachefs_compression_uncompressed_bytes{algorithm="zstd"}': 3 * 2 ** 30,
    'node_bcachefs_io_read_total{}': 2 ** 22,
    'node_bcachefs_device_info{device="3",label="ssd.one"}': 1,
    'node_bcachefs_device_io_done_bytes_total{data_type="user",device="3",operation="read"}': 100,
    'node_bcachefs_device_io_done_bytes_total{data_type="sb",device="3",operation="write"}': 20,
    'node_bcachefs_device_io_errors_total{device="3",type="read"}': 9,
  });
});

test('drops the last line of a table that fills its page', async () => {
  const errors = `${'whole 3 1700000000'.padEnd(4087)}\ncut 12\n`;
  expect(only(await seriesFrom({ errors }), /errors/)).toEqual({ 'node_bcachefs_errors_total{error_type="whole"}': 3 });
});
