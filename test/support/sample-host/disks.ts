// Two disks whose second partitions are mirrored under LVM, an NVMe drive, a SAN volume on two paths, and a tape.
import { disk, mapped, MIB, partition, udev } from '../block-tree.js';
import { folder, lines, link, type Tree } from '../tree.js';
import { counted, counterFiles } from './rows.js';

const DEVICES = [
  ...['8 0 sda', '8 1 sda1', '8 2 sda2', '8 16 sdb', '8 17 sdb1', '8 18 sdb2', '8 32 sdc', '8 48 sdd'],
  ...['259 0 nvme0n1', '259 1 nvme0n1p1', '9 0 md0', '253 0 dm-0', '253 1 dm-1', '253 2 dm-2'],
];
const GIB_IN_MIB = 1024;

function drive(name: string, dev: string, model: string, isRotational: boolean): Tree {
  return {
    ...folder(`/sys/block/${name}`, {
      ro: 0,
      removable: 0,
      'queue/rotational': Number(isRotational),
      'queue/logical_block_size': 512,
      'queue/physical_block_size': 4096,
      'queue/scheduler': 'none [mq-deadline]',
      'device/model': model,
    }),
    ...udev(dev, `ID_MODEL=${model}`, `ID_SERIAL_SHORT=SN-${name}`, 'ID_REVISION=1.4', 'ID_PART_TABLE_TYPE=gpt'),
  };
}

function mirrorHalf(name: string, minor: number): Tree {
  return {
    ...disk(name, `8:${minor}`, 500 * GIB_IN_MIB),
    ...drive(name, `8:${minor}`, 'Spinner_500', true),
    ...partition(`${name}/${name}1`, `8:${minor + 1}`, 1, 4 * GIB_IN_MIB),
    ...partition(`${name}/${name}2`, `8:${minor + 2}`, 1 + 4 * GIB_IN_MIB, 400 * GIB_IN_MIB, { under: ['md0'] }),
    ...udev(`8:${minor + 2}`, 'ID_FS_TYPE=linux_raid_member', 'ID_FS_USAGE=raid'),
  };
}

function sanPath(name: string, dev: string): Tree {
  return { ...disk(name, dev, 100, { under: ['dm-2'] }), [`/sys/block/${name}/device/state`]: lines('running') };
}

const FIBRE_CHANNEL_COUNTERS = 'rx_frames tx_frames rx_words tx_words error_frames link_failure_count';

export const DISKS: Tree = {
  '/proc/diskstats': lines(
    ...DEVICES.map(
      (device) => `${device} 91234 812 5123456 61234 45678 9012 7345678 88123 1 95123 151357 12 3 4096 20 801 950`,
    ),
  ),
  '/proc/partitions': lines(
    'major minor  #blocks  name',
    '',
    ...DEVICES.map((device) => device.replace(/ (?=\S+$)/, ' 102400 ')),
  ),
  ...mirrorHalf('sda', 0),
  ...mirrorHalf('sdb', 16),
  '/sys/dev/block/8:0': link('../../block/sda'),
  ...disk('md0', '9:0', 400 * GIB_IN_MIB, { on: ['sda2', 'sdb2'], under: ['dm-0', 'dm-1'] }),
  ...folder('/sys/block/md0/md', { raid_disks: 2, degraded: 0 }),
  '/proc/mdstat': lines(
    'Personalities : [raid1] ',
    'md0 : active raid1 sdb2[1] sda2[0]',
    '      419430400 blocks super 1.2 [2/2] [UU]',
    '      [====>................]  check = 25.0% (104857600/419430400) finish=35.1min speed=149210K/sec',
    '      bitmap: 1/4 pages [4KB], 65536KB chunk',
    '',
    'unused devices: <none>',
  ),
  ...mapped(0, 'system-root', 'LVM-Qx3root', { on: ['md0'] }),
  ...mapped(1, 'system-srv', 'LVM-Qx3srv', { on: ['md0'] }),
  ...udev('253:0', 'DM_NAME=system-root', 'DM_VG_NAME=system', 'DM_LV_NAME=root', 'ID_FS_TYPE=ext4'),
  ...mapped(2, 'san', 'mpath-3600a0b80', { on: ['sdc', 'sdd'] }),
  ...sanPath('sdc', '8:32'),
  ...sanPath('sdd', '8:48'),
  '/proc/swaps': lines(
    'Filename\t\t\t\tType\t\tSize\t\tUsed\t\tPriority',
    '/dev/sdb1  partition\t4194300\t\t262144\t\t-2',
  ),

  ...disk('nvme0n1', '259:0', 1000 * GIB_IN_MIB),
  ...drive('nvme0n1', '259:0', 'Quick_1TB', false),
  ...partition('nvme0n1/nvme0n1p1', '259:1', 1, 900 * GIB_IN_MIB),
  ...folder('/sys/class/nvme/nvme0', {
    state: 'live',
    model: 'Quick 1TB',
    serial: 'SN-nvme0n1',
    firmware_rev: '1.4',
    cntlid: 4,
    'nvme0n1/size': (1000 * GIB_IN_MIB * MIB) / 512,
    'nvme0n1/nuse': 512_000_000,
    'nvme0n1/queue/logical_block_size': 512,
  }),

  ...folder('/sys/class/fc_host/host4', {
    port_state: 'Online',
    port_type: 'NPort (fabric via point-to-point)',
    port_id: '0x010a00',
    port_name: '0x21000024ff000001',
    speed: '16 Gbit',
    ...folder(
      'statistics',
      Object.fromEntries(
        counted(FIBRE_CHANNEL_COUNTERS, 250).map(([file, count]) => [file, `0x${count.toString(16)}`]),
      ),
    ),
  }),
  ...folder(
    '/sys/class/scsi_tape/st0/stats',
    counterFiles('in_flight io_ns read_cnt read_byte_cnt write_cnt write_ns'),
  ),
  ...folder('/sys/fs/bcache/5f1d2c3b-0a4e-4b6f-9c7d-8e9f0a1b2c3d', {
    btree_cache_size: '3.5M',
    cache_available_percent: 87,
    'bdev0/dirty_data': '1.2G',
    'bdev0/stats_total/cache_hits': 81_234,
    'bdev0/stats_total/cache_misses': 9123,
    'bdev0/writeback_rate_debug': lines('rate:\t\t4.0k/sec', 'target:\t\t9.8G', 'proportional:\t-2.5M'),
    'cache0/written': '2.1T',
    'cache0/priority_stats': lines('Unused:\t\t40%', 'Clean:\t\t58%', 'Metadata:\t2%'),
  }),
};
