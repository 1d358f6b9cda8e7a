import { expect, test } from 'vitest';
import { filesystem } from '../../../src/collectors/fs/filesystem.js';
import { volumes } from '../../../src/collectors/block/volumes.js';
import { disk, mapped, mounts, partition, STACKED_HOST } from '../../support/block-tree.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, link, type Tree } from '../../support/fake-host.js';

/** The label sets of the join's metric. */
async function backings(tree: Tree) {
  const { series } = await collect(volumes, tree);
  return Object.keys(only(series, /^sysinfo_filesystem_backing_info/))
    .map((key) => key.replace(/^\w+|[{}"]/g, ''))
    .sort();
}

test('leads from each mount to the bottom of its stack', async () => {
  expect(await backings(STACKED_HOST)).toEqual([
    'block_device=dm-1,disk=nvme0n1,mountpoint=/mnt/bound,partition=nvme0n1p1,volume=my--vg-srv',
    'block_device=dm-1,disk=nvme0n1,mountpoint=/srv,partition=nvme0n1p1,volume=my--vg-srv',
    'block_device=dm-1,disk=sda,mountpoint=/mnt/bound,partition=sda2,volume=my--vg-srv',
    'block_device=dm-1,disk=sda,mountpoint=/srv,partition=sda2,volume=my--vg-srv',
    'block_device=sda1,disk=sda,mountpoint=/,partition=sda1',
    'block_device=vdb,disk=vdb,mountpoint=/data',
  ]);
});

test('names each volume and what it lies on', async () => {
  const { series } = await collect(volumes, { ...STACKED_HOST, '/sys/block/dm-0/dm/suspended': 1 });
  expect(only(series, /^sysinfo_(volume|block)/)).toEqual({
    'sysinfo_volume_info{device="dm-0",kind="crypt",volume="vault"}': 1,
    'sysinfo_volume_info{device="dm-1",kind="lvm",logical_volume="srv",volume="my--vg-srv",volume_group="my-vg"}': 1,
    'sysinfo_volume_suspended{device="dm-0"}': 1,
    'sysinfo_volume_suspended{device="dm-1"}': 0,
    'sysinfo_block_device_backing_info{backing_device="md0",device="dm-0"}': 1,
    'sysinfo_block_device_backing_info{backing_device="dm-0",device="dm-1"}': 1,
    'sysinfo_block_device_backing_info{backing_device="sda2",device="md0"}': 1,
    'sysinfo_block_device_backing_info{backing_device="nvme0n1p1",device="md0"}': 1,
  });
});

test.each([
  [
    'vg-pool-tpool',
    'LVM-x-tpool',
    'kind="lvm",layer="tpool",logical_volume="pool",volume="vg-pool-tpool",volume_group="vg"',
  ],
  ['a---b--c', 'LVM-x', 'kind="lvm",logical_volume="b-c",volume="a---b--c",volume_group="a-"'],
  ['luks-1234', 'CRYPT-LUKS2-1234', 'kind="crypt",volume="luks-1234"'],
  ['by-hand', '', 'kind="dm",volume="by-hand"'],
])("splits only LVM's names: %s", async (name, uuid, labels) => {
  const { series } = await collect(volumes, mapped(0, name, uuid, {}));
  expect(only(series, /volume_info/)).toEqual({ [`sysinfo_volume_info{device="dm-0",${labels}}`]: 1 });
});

const TWO_DISKS = { ...disk('sda', '8:0', 100), ...disk('sdb', '8:16', 100) };

test.each<[string, Tree, string[]]>([
  [
    'Btrfs names one member, and has two',
    {
      ...mapped(0, 'open', 'CRYPT-x', { on: ['sda'] }),
      '/sys/fs/btrfs/1-2/devices/dm-0/': '',
      '/sys/fs/btrfs/1-2/devices/sdb/': '',
      ...mounts(['0:41', '/', 'btrfs', '/dev/mapper/open']),
    },
    ['block_device=dm-0,disk=sda,mountpoint=/,volume=open', 'block_device=sdb,disk=sdb,mountpoint=/'],
  ],
  [
    "Btrfs names a member by one of udev's links",
    {
      '/sys/fs/btrfs/1-2/devices/sda/': '',
      '/dev/disk/by-id/wwn-1': link('../../sda'),
      ...mounts(['0:41', '/', 'btrfs', '/dev/disk/by-id/wwn-1']),
    },
    ['block_device=sda,disk=sda,mountpoint=/'],
  ],
  [
    'Btrfs names a member that has died',
    {
      '/sys/fs/btrfs/1-2/devices/sdb/': '',
      '/sys/fs/btrfs/1-2/devices/sdz': link('nowhere'),
      ...mounts(['0:41', '/', 'btrfs', '/dev/sdz']),
    },
    ['block_device=sdb,disk=sdb,mountpoint=/'],
  ],
  [
    'bcachefs names all members',
    mounts(['8:0', '/', 'bcachefs', '/dev/sda:/dev/sdb']),
    ['block_device=sda,disk=sda,mountpoint=/', 'block_device=sdb,disk=sdb,mountpoint=/'],
  ],
  [
    'a partition of an array',
    {
      ...disk('md1', '9:1', 90, { on: ['sda'] }),
      ...partition('md1/md1p1', '259:0', 1, 80),
      ...mounts(['259:0', '/', 'ext4', '/dev/md1p1']),
    },
    ['block_device=md1p1,disk=sda,mountpoint=/'],
  ],
  [
    'a thin pool reaches its disk twice',
    {
      ...mapped(0, 'vg-pool_tmeta', 'LVM-a', { on: ['sda'] }),
      ...mapped(1, 'vg-pool_tdata', 'LVM-b', { on: ['sda'] }),
      ...mapped(2, 'vg-thin', 'LVM-c', { on: ['dm-0', 'dm-1'] }),
      ...mounts(['253:2', '/', 'ext4', '/dev/mapper/vg-thin']),
    },
    ['block_device=dm-2,disk=sda,mountpoint=/,volume=vg-thin'],
  ],
  [
    'a member has vanished',
    { ...disk('md1', '9:1', 90, { on: ['sda', 'sdz'] }), ...mounts(['9:1', '/', 'ext4', '/dev/md1']) },
    ['block_device=md1,disk=sda,mountpoint=/'],
  ],
  ['a cycle ends', { ...disk('md1', '9:1', 90, { on: ['md1'] }), ...mounts(['9:1', '/', 'ext4', '/dev/md1']) }, []],
  ['no disk holds it', mounts(['0:50', '/', 'nfs4', 'server:/export']), []],
])('%s', async (_, tree, expected) => {
  expect(await backings({ ...TWO_DISKS, ...tree })).toEqual(expected);
});

test('a new mount and a suspension show at the next scrape', async () => {
  const host = fakeHost({ ...TWO_DISKS, ...mapped(0, 'open', 'CRYPT-x', { on: ['sda'] }), ...mounts() });
  const agent = agentOn([volumes], host);
  expect(only((await agent.collect()).series, /filesystem/)).toEqual({});
  host.write({ ...mounts(['8:16', '/new', 'ext4', '/dev/sdb']), '/sys/block/dm-0/dm/suspended': 1 });
  expect((await agent.collect()).series).toMatchObject({
    'sysinfo_filesystem_backing_info{block_device="sdb",disk="sdb",mountpoint="/new"}': 1,
    'sysinfo_volume_suspended{device="dm-0"}': 1,
  });
});

test('covers the same mounts as the filesystem collector', async () => {
  const host = fakeHost({
    ...TWO_DISKS,
    ...mounts(
      ['8:0', '/', 'ext4', '/dev/sda'],
      ['8:0', '/srv', 'ext4', '/dev/sda'],
      ['8:16', '/snap/a', 'squashfs', '/dev/sdb'],
    ),
  });
  const { series } = await agentOn([volumes, filesystem], host, [
    '--collector.filesystem.mount-points-exclude=^/srv',
  ]).collect();
  expect(only(series, /filesystem_backing/)).toEqual({
    'sysinfo_filesystem_backing_info{block_device="sda",disk="sda",mountpoint="/"}': 1,
  });
});
