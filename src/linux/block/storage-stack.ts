// From a mount down to the disks that hold it, through any stack of virtual devices.
import type { Host } from '../../host/host.js';
import { kernelName, type Disk, type PartitionLayout } from './block-devices.js';
import { listBtrfs, listBtrfsDevices } from '../fs/btrfs.js';
import { readMounts, type Mount } from '../fs/mounts.js';

/** A whole device, or one partition of it. */
interface Place {
  readonly disk: Disk;
  readonly partition?: PartitionLayout;
}

/** One way down from a mount. A mirror or a volume on several disks has one for each. */
export interface MountBacking {
  readonly mount: Mount;
  /** The kernel's name for the device that the filesystem is on. */
  readonly device: string;
  /** The topmost device-mapper device on the way, by its name in /dev/mapper. */
  readonly volume: string | undefined;
  /** At the bottom. Undefined where the disk is used whole. */
  readonly partition: string | undefined;
  readonly disk: string;
}

type Bottom = Pick<MountBacking, 'volume' | 'partition' | 'disk'>;

const tracedByMounts = new WeakMap<readonly Mount[], { disks: readonly Disk[]; backings: readonly MountBacking[] }>();

/** Worked out anew only when the mounts change or the disks are scanned again. */
export function readMountBackings(host: Host, disks: readonly Disk[]): readonly MountBacking[] {
  const mounts = readMounts(host);
  const traced = tracedByMounts.get(mounts);
  if (traced?.disks === disks) return traced.backings;
  const backings = traceMounts(host, mounts, indexPlaces(disks));
  tracedByMounts.set(mounts, { disks, backings });
  return backings;
}

function traceMounts(host: Host, mounts: readonly Mount[], places: ReadonlyMap<string, Place>): MountBacking[] {
  const btrfsMembers = listBtrfs(host).map((uuid) => listBtrfsDevices(host, uuid).map(kernelName));
  return mounts.flatMap((mount) =>
    mountedDevices(mount.type === 'btrfs' ? withRealSource(host, mount) : mount, places, btrfsMembers).flatMap(
      (device) => descend(device, places, new Set()).map((bottom) => ({ mount, device, ...bottom })),
    ),
  );
}

/** Btrfs shows the path that a member was first seen under, which may be one of udev's links. */
function withRealSource(host: Host, mount: Mount): Mount {
  const target = mount.source.startsWith('/dev/disk/') ? host.readLink(mount.source) : undefined;
  return target === undefined ? mount : { ...mount, source: `/dev/${target.slice(target.lastIndexOf('/') + 1)}` };
}

/** By device number, and by each path in /dev that the kernel's own names give. */
function indexPlaces(disks: readonly Disk[]): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const disk of disks) {
    if (disk.volume !== undefined) places.set(`/dev/mapper/${disk.volume.name}`, { disk });
    for (const partition of [undefined, ...disk.partitions]) {
      const { name, deviceNumber } = partition ?? disk;
      places.set(`/dev/${name}`, { disk, partition });
      if (deviceNumber !== undefined) places.set(deviceNumber, { disk, partition });
    }
  }
  return places;
}

/**
 * The number comes first, because a source such as `/dev/root` names nothing. Btrfs and FUSE have a number of their
 * own; Btrfs names only one of its members as the source, and bcachefs all of them, with colons between.
 */
function mountedDevices(mount: Mount, places: ReadonlyMap<string, Place>, btrfsMembers: readonly string[][]): string[] {
  // sysfs goes on listing a member that has died, which no longer has a place.
  const members = btrfsMembers.find((names) => names.some((name) => mount.source === `/dev/${name}`));
  if (mount.type === 'btrfs' && members !== undefined) return members;
  const keys = mount.type === 'bcachefs' ? mount.source.split(':') : [];
  const named = keys.flatMap((key) => places.get(key) ?? []);
  const found = named.length > 0 ? named : [places.get(mount.deviceNumber) ?? places.get(mount.source) ?? []].flat();
  return found.flatMap(({ disk, partition }) => {
    const { name } = partition ?? disk;
    return btrfsMembers.find((members) => members.includes(name)) ?? name;
  });
}

/** `seen` keeps a device that is reached twice, as under a thin pool's data and metadata, from counting twice. */
function descend(name: string, places: ReadonlyMap<string, Place>, seen: Set<string>): Bottom[] {
  const place = places.get(`/dev/${name}`);
  if (place === undefined || seen.has(name)) return [];
  seen.add(name);
  const { disk, partition } = place;
  const below = disk.backingDevices.filter((backing) => places.has(`/dev/${backing}`));
  const bottoms: Bottom[] =
    below.length === 0
      ? [{ volume: undefined, partition: partition?.name, disk: disk.name }]
      : below.flatMap((backing) => descend(backing, places, seen));
  return bottoms.map((bottom) => ({ ...bottom, volume: disk.volume?.name ?? bottom.volume }));
}
