import { expect, test } from 'vitest';
import { blockDevices } from '../../../src/collectors/block/block-devices.js';
import { disk, mapped, MIB, mounts, partition, udev } from '../../support/block-tree.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines, type Tree } from '../../support/fake-host.js';

const SDA = disk('sda', '8:0', 1000);
const swapOn = (path: string) => ({
  '/proc/swaps': lines('Filename Type Size Used Priority', `${path} partition 1000 12 -2`),
});
const heldBy = (holder: string) => partition('sda/sda1', '8:1', 1, 500, { under: [holder] });

test('describes a disk and its partition in bytes', async () => {
  const { series } = await collect(blockDevices, {
    ...SDA,
    ...folder('/sys/block/sda', {
      ro: 0,
      removable: 0,
      'queue/rotational': 1,
      'queue/logical_block_size': 4096,
      'queue/physical_block_size': 4096,
      'queue/scheduler': 'none [bfq]',
      'device/model': 'Spinner 9   ',
    }),
    ...udev('8:0', 'ID_PART_TABLE_TYPE=dos'),
    ...partition('sda/sda1', '8:1', 1, 500),
    ...udev('8:1', 'ID_PART_ENTRY_TYPE=0x83'),
  });
  expect(series).toEqual({
    'sysinfo_block_device_info{device="sda",kind="disk",model="Spinner 9",partition_table="dos",read_only="0",removable="0",rotational="1",scheduler="bfq"}': 1,
    'sysinfo_block_device_size_bytes{device="sda"}': 1000 * MIB,
    'sysinfo_block_device_logical_sector_size_bytes{device="sda"}': 4096,
    'sysinfo_block_device_physical_sector_size_bytes{device="sda"}': 4096,
    'sysinfo_block_device_unallocated_bytes{device="sda"}': 499 * MIB,
    'sysinfo_partition_info{device="sda1",disk="sda",number="1",type="0x83",usage="unused"}': 1,
    'sysinfo_partition_size_bytes{device="sda1"}': 500 * MIB,
    'sysinfo_partition_start_bytes{device="sda1"}': MIB,
  });
});

test.each<[string, Tree, string, string, unknown]>([
  [
    'mounted',
    mounts(['8:1', '/boot', 'ext4', '/dev/root']),
    'fstype="ext4",mountpoint="/boot",',
    'filesystem',
    expect.any(Number),
  ],
  [
    'Btrfs, by its source',
    mounts(['0:35', '/home', 'btrfs', '/dev/sda1']),
    'fstype="btrfs",mountpoint="/home",',
    'filesystem',
    expect.any(Number),
  ],
  ['unmounted', udev('8:1', 'ID_FS_TYPE=xfs'), 'fstype="xfs",', 'filesystem', undefined],
  ['active swap', swapOn('/dev/sda1'), 'fstype="swap",', 'swap', 12 * 1024],
  ['idle swap', udev('8:1', 'ID_FS_TYPE=swap'), 'fstype="swap",', 'swap', undefined],
  ['under LVM', { ...heldBy('dm-0'), ...mapped(0, 'vg-lv', 'LVM-x', {}) }, '', 'lvm', undefined],
  ['under crypt', { ...heldBy('dm-0'), ...mapped(0, 'open', 'CRYPT-LUKS2-x', {}) }, '', 'crypt', undefined],
  ['under RAID', heldBy('md127'), '', 'raid', undefined],
  ['idle LVM', udev('8:1', 'ID_FS_TYPE=LVM2_member', 'ID_FS_USAGE=raid'), 'fstype="LVM2_member",', 'lvm', undefined],
  ['locked LUKS', udev('8:1', 'ID_FS_TYPE=crypto_LUKS'), 'fstype="crypto_LUKS",', 'crypt', undefined],
  ['idle RAID', udev('8:1', 'ID_FS_TYPE=linux_raid_member'), 'fstype="linux_raid_member",', 'raid', undefined],
])('a partition: %s', async (_, tree, labels, usage, usedBytes) => {
  const { series } = await collect(blockDevices, { ...SDA, ...partition('sda/sda1', '8:1', 1, 500), ...tree });
  expect(only(series, /partition_info/)).toEqual({
    [`sysinfo_partition_info{device="sda1",disk="sda",${labels}number="1",usage="${usage}"}`]: 1,
  });
  expect(series['sysinfo_partition_used_bytes{device="sda1"}']).toEqual(usedBytes);
});

const LINUX_DATA = 'ID_PART_ENTRY_TYPE=0fc63daf-8483-4772-8e79-3d69d8477de4';

test.each<[string, Tree, string | undefined]>([
  ['udev found no signature in Linux data', udev('8:1', LINUX_DATA), 'unused'],
  ['there is no udev', {}, undefined],
  ['udev has not probed it', udev('8:1', 'ID_MODEL=Spinner'), undefined],
  ['it holds a boot loader', udev('8:1', 'ID_PART_ENTRY_TYPE=21686148-6449-6e6f-744e-656564454649'), undefined],
  ['it holds logical partitions', udev('8:1', 'ID_PART_ENTRY_TYPE=0x5'), undefined],
  ['it has two signatures', udev('8:1', LINUX_DATA, 'ID_FS_AMBIVALENT=filesystem:ext4 filesystem:xfs'), undefined],
  ['a plain map lies on it', { ...udev('8:1', LINUX_DATA), ...heldBy('dm-0'), ...mapped(0, 'a', '', {}) }, undefined],
  ['it belongs to Ceph', udev('8:1', LINUX_DATA, 'ID_FS_TYPE=ceph_bluestore', 'ID_FS_USAGE=other'), undefined],
])('the usage of an unmounted partition where %s', async (_, tree, usage) => {
  const { series } = await collect(blockDevices, { ...SDA, ...partition('sda/sda1', '8:1', 1, 500), ...tree });
  expect(Object.keys(only(series, /partition_info/)).map((key) => /usage="(\w+)"/.exec(key)?.[1])).toEqual([usage]);
});

test.each([
  ['nvme0n1', 'nvme0n1p12', 12],
  ['mmcblk0', 'mmcblk0p2', 2],
  ['cciss!c0d0', 'cciss!c0d0p1', 1],
])('finds the partitions of %s', async (diskEntry, entry, number) => {
  const { series } = await collect(blockDevices, {
    ...disk(diskEntry, '259:0', 100),
    ...partition(`${diskEntry}/${entry}`, '259:1', 1, 99),
    // An eMMC's boot area is a disk of its own, in the same folder.
    [`/sys/block/${diskEntry}/${diskEntry}boot0/size`]: 8192,
  });
  const key = `sysinfo_partition_info{device="${entry}",disk="${diskEntry}",number="${number}"}`;
  expect(only(series, /partition_info/)).toEqual({ [key.replaceAll('!', '/')]: 1 });
});

test('leaves out RAM disks, empty drives and hidden paths', async () => {
  const tree = {
    ...disk('ram0', '1:0', 4),
    ...disk('loop0', '7:0', 0),
    ...disk('nvme0c0n1', '', 9),
    '/sys/block/nvme0c0n1/hidden': 1,
  };
  expect((await collect(blockDevices, tree)).series).toEqual({});
});

test.each<[string, Tree, number | undefined]>([
  ['only alignment is left', partition('sda/sda1', '8:1', 1, 998), 0],
  [
    'gaps before, between and after',
    { ...partition('sda/sda2', '8:2', 10, 90), ...partition('sda/sda1', '8:1', 300, 600) },
    310,
  ],
  [
    'room in an extended partition',
    {
      ...partition('sda/sda1', '8:1', 1, 99),
      ...partition('sda/sda2', '8:2', 100, 1 / 1024),
      ...partition('sda/sda5', '8:5', 101, 199),
      ...partition('sda/sda6', '8:6', 301, 299),
    },
    400,
  ],
  [
    'slices inside a partition',
    { ...partition('sda/sda1', '8:1', 1, 899), ...partition('sda/sda5', '8:5', 1, 100) },
    100,
  ],
  ['a partition past the end', partition('sda/sda1', '8:1', 1, 2000), 0],
  ['a partition without a size', { ...partition('sda/sda1', '8:1', 1, 10), '/sys/block/sda/sda1/size': '' }, undefined],
  ['mounted whole', mounts(['8:0', '/data', 'ext4', '/dev/sda']), 0],
  ['swap as a whole', swapOn('/dev/sda'), 0],
  ['held whole', disk('sda', '8:0', 1000, { under: ['md0'] }), 0],
  ['formatted whole', udev('8:0', 'ID_FS_TYPE=LVM2_member'), 0],
  ['an empty table', udev('8:0', 'ID_PART_TABLE_TYPE=gpt'), 1000],
  ['blank', udev('8:0', 'ID_BUS=ata'), 1000],
  ['idle, without udev', {}, undefined],
])('unallocated space: %s', async (_, tree, mebibytes) => {
  const { series } = await collect(blockDevices, { ...SDA, ...tree });
  expect(series['sysinfo_block_device_unallocated_bytes{device="sda"}']).toBe(mebibytes && mebibytes * MIB);
});
