// The mount table, and one of each filesystem that keeps statistics of its own.
import { mounts } from '../block-tree.js';
import { folder, lines, type Tree } from '../tree.js';
import { counted, counts } from './rows.js';

function kstat(...rows: string[]): string {
  return lines(
    `9 1 0x01 ${rows.length} 4080 5123456789 9123456789`,
    'name                            type data',
    ...rows,
  );
}

const kstatCounters = (names: string) =>
  counted(names, 4096).map(([name, count]) => `${name.padEnd(31)} 4    ${count}`);

export const FILESYSTEMS: Tree = {
  ...mounts(
    ['253:0', '/', 'ext4', '/dev/mapper/system-root'],
    ['0:21', '/proc', 'proc', 'proc'],
    ['0:27', '/sys/fs/pstore', 'pstore', 'pstore'],
    ['0:25', '/run', 'tmpfs', 'tmpfs'],
    ['8:1', '/boot', 'ext4', '/dev/sda1'],
    ['253:1', '/srv', 'xfs', '/dev/mapper/system-srv'],
    ['0:41', '/var/cache', 'btrfs', '/dev/nvme0n1p1'],
    ['0:52', '/mnt/archive', 'nfs4', 'files.example:/archive'],
  ),
  '/sys/fs/xfs/dm-1/stats/stats': lines(
    `extent_alloc ${counts(4, 900)}`,
    `blk_map ${counts(7, 700)}`,
    `dir ${counts(4, 500)}`,
    `ig ${counts(7, 300)}`,
    'rw 81234 91234',
    `vnodes ${counts(8, 100)}`,
    'debug 0',
  ),
  ...folder('/sys/fs/btrfs/7c1e5a90-3b2d-4f68-a1c4-d5e6f7081920', {
    label: 'cache',
    commit_stats: lines('commits 812', 'last_commit_ms 9', 'max_commit_ms 1500', 'total_commit_ms 40210'),
    'allocation/global_rsv_size': 16_777_216,
    'allocation/data/bytes_reserved': 65_536,
    'allocation/data/single/total_bytes': 107_374_182_400,
    'allocation/data/single/used_bytes': 85_899_345_920,
    'allocation/metadata/dup/total_bytes': 1_073_741_824,
    'allocation/metadata/dup/used_bytes': 268_435_456,
    'devices/nvme0n1p1/size': 1_887_436_800,
    'devinfo/1/missing': 0,
    'devinfo/1/error_stats': lines(
      'write_errs 0',
      'read_errs 2',
      'flush_errs 0',
      'corruption_errs 1',
      'generation_errs 0',
    ),
  }),
  ...folder('/sys/fs/bcachefs/2b9d4e61-8f07-4c35-b2a8-0c1d2e3f4a5b', {
    btree_cache_size: '1.50 MiB',
    btree_write_stats: lines('                   nr        size', 'initial:           812       2.25 KiB'),
    compression_stats: lines('type  compressed  uncompressed  average extent size', 'zstd  1.25 GiB  3.50 GiB  512 B'),
    errors: lines('btree_node_read_error 3 1700000123'),
    'counters/io_read': lines('since mount:                   1.25 MiB', 'since filesystem creation:     4.50 GiB'),
    'dev-0/label': 'san.one',
    'dev-0/state': 'rw',
    'dev-0/bucket_size': '256 KiB',
    'dev-0/nbuckets': 400,
    'dev-0/io_done': lines(
      'read:',
      'sb          :       16384',
      'user        :     9123456',
      'write:',
      'user        :     812345',
    ),
    'dev-0/io_errors': lines('IO errors since filesystem creation', '  read:     2', '  write:    1'),
  }),
  ...folder('/proc/spl/kstat/zfs', {
    arcstats: kstat(...kstatCounters('hits misses size c c_min c_max')),
    'tank/state': 'ONLINE',
    'tank/objset-0x36': kstat('dataset_name                    7    tank/home', ...kstatCounters('nread nwritten')),
  }),
  ...folder('/proc/1/net/rpc', {
    nfs: lines('net 912 12 900 3', 'rpc 8123 7 8124', `proc3 22 ${counts(22)}`, `proc4 69 ${counts(69)}`),
    nfsd: lines(
      'rc 11 912 7345',
      'fh 4 0 0 0 0',
      'io 9123456 8123456',
      'th 16 0 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000',
      'net 8268 8 8260 5',
      'rpc 8268 6 1 2 3',
      `proc3 22 ${counts(22)}`,
      `proc4ops 76 ${counts(76)}`,
    ),
  }),
};
