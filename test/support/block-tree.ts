// Block devices as sysfs, udev and the mount table show them.
import { folder, lines, type Tree } from './tree.js';

export const MIB = 2 ** 20;
const SECTORS_PER_MIB = MIB / 512;

const entries = (kind: string, names: string[] = []): Tree =>
  Object.fromEntries(names.map((name) => [`${kind}/${name}`, '']));

interface Links {
  /** The devices beneath it. */
  on?: string[];
  /** The devices above it. */
  under?: string[];
}

export function disk(name: string, dev: string, sizeMib: number, { on, under }: Links = {}): Tree {
  return folder(`/sys/block/${name}`, {
    dev,
    size: sizeMib * SECTORS_PER_MIB,
    ...entries('slaves', on),
    ...entries('holders', under),
  });
}

/** `path` is `sda/sda1`. */
export function partition(path: string, dev: string, startMib: number, sizeMib: number, { under }: Links = {}): Tree {
  return folder(`/sys/block/${path}`, {
    dev,
    partition: Number(/\d+$/.exec(path)?.[0]),
    start: startMib * SECTORS_PER_MIB,
    size: sizeMib * SECTORS_PER_MIB,
    ...entries('holders', under),
  });
}

export function mapped(minor: number, name: string, uuid: string, links: Links): Tree {
  return {
    ...disk(`dm-${minor}`, `253:${minor}`, 100, links),
    ...folder(`/sys/block/dm-${minor}/dm`, { name, uuid, suspended: 0 }),
  };
}

export function udev(dev: string, ...properties: string[]): Tree {
  return { [`/run/udev/data/b${dev}`]: lines(...properties.map((property) => `E:${property}`)) };
}

/** The mount table, and a folder for each mount point. */
export function mounts(...table: [dev: string, mountPoint: string, type: string, source: string][]): Tree {
  return {
    '/proc/1/mountinfo': lines(
      ...table.map(
        ([dev, point, type, source], index) => `${20 + index} 1 ${dev} / ${point} rw - ${type} ${source} rw`,
      ),
    ),
    ...Object.fromEntries(table.map(([, point]) => [`${point}/`, ''])),
  };
}

/** The root on a plain partition, /srv on LVM on LUKS on a mirror of two partitions, and /data on a whole disk. */
export const STACKED_HOST: Tree = {
  ...disk('sda', '8:0', 1000),
  ...partition('sda/sda1', '8:1', 1, 99),
  ...partition('sda/sda2', '8:2', 100, 900, { under: ['md0'] }),
  ...disk('nvme0n1', '259:0', 1000),
  ...partition('nvme0n1/nvme0n1p1', '259:1', 1, 900, { under: ['md0'] }),
  ...disk('md0', '9:0', 899, { on: ['sda2', 'nvme0n1p1'], under: ['dm-0'] }),
  ...mapped(0, 'vault', 'CRYPT-LUKS2-0f-vault', { on: ['md0'], under: ['dm-1'] }),
  ...mapped(1, 'my--vg-srv', 'LVM-abc', { on: ['dm-0'] }),
  ...disk('vdb', '252:16', 500),
  ...mounts(
    ['8:1', '/', 'ext4', '/dev/root'],
    ['253:1', '/srv', 'xfs', '/dev/mapper/my--vg-srv'],
    ['253:1', '/mnt/bound', 'xfs', '/dev/mapper/my--vg-srv'],
    ['252:16', '/data', 'ext4', '/dev/vdb'],
    ['0:30', '/tmp', 'tmpfs', 'tmpfs'],
  ),
};
