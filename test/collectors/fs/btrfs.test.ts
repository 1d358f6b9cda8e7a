import { expect, test } from 'vitest';
import { btrfs } from '../../../src/collectors/fs/btrfs.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

const filesystem = (files: Parameters<typeof folder>[1]) => collect(btrfs, folder('/sys/fs/btrfs/a-1', files));

test('a filesystem in the middle of a conversion, with a missing member', async () => {
  const { series } = await filesystem({
    label: 'pool',
    commit_stats: lines(
      'commits 7',
      'cur_commit_ms 0',
      'last_commit_ms 9',
      'max_commit_ms 1500',
      'total_commit_ms 4000',
    ),
    'allocation/data/bytes_reserved': 64,
    'allocation/data/raid1c3/total_bytes': 1000,
    'allocation/data/raid5/used_bytes': 300,
    'devices/sda/size': 2,
    'devices/sdb/size': 4,
    'devices/sdc/size': 'junk',
    'devinfo/2/missing': 1,
  });
  expect(series).toEqual({
    'node_btrfs_info{label="pool",uuid="a-1"}': 1,
    'node_btrfs_commits_total{uuid="a-1"}': 7,
    'node_btrfs_last_commit_seconds{uuid="a-1"}': 0.009,
    'node_btrfs_max_commit_seconds{uuid="a-1"}': 1.5,
    'node_btrfs_commit_seconds_total{uuid="a-1"}': 4,
    'node_btrfs_reserved_bytes{block_group_type="data",uuid="a-1"}': 64,
    'node_btrfs_size_bytes{block_group_type="data",mode="raid1c3",uuid="a-1"}': 1000,
    'node_btrfs_used_bytes{block_group_type="data",mode="raid5",uuid="a-1"}': 300,
    'node_btrfs_allocation_ratio{block_group_type="data",mode="raid1c3",uuid="a-1"}': 3,
    'node_btrfs_allocation_ratio{block_group_type="data",mode="raid5",uuid="a-1"}': 1.5,
    'node_btrfs_device_size_bytes{device="sda",uuid="a-1"}': 1024,
    'node_btrfs_device_size_bytes{device="sdb",uuid="a-1"}': 2048,
    'sysinfo_btrfs_device_missing{devid="2",uuid="a-1"}': 1,
  });
});

test('RAID 6 with two devices left has no ratio', async () => {
  const { series } = await filesystem({
    'allocation/mixed/raid6/total_bytes': 8,
    'devices/a/size': 1,
    'devices/b/size': 1,
  });
  expect(only(series, /raid6/)).toEqual({
    'node_btrfs_size_bytes{block_group_type="mixed",mode="raid6",uuid="a-1"}': 8,
  });
});
