// /sys/block, with what udev adds to it.
import type { BlockDevice, Partition, Volume } from '../../facts/storage.js';
import type { Host } from '../../host/host.js';
import { attributes, readAttribute, readText } from '../parse/attributes.js';
import { readVolume } from './device-mapper.js';
import { partitionUsage } from './partition-usage.js';
import { readUdevProperties, type UdevProperties } from '../hardware/udev.js';
import { decimal, nonEmpty, sectors, selectedChoice, zeroOrOne } from '../parse/values.js';

/** What can be known of a partition without the mount and swap tables. */
export interface PartitionLayout extends Omit<Partition, 'mountPoint' | 'usedBytes'> {
  /** `major:minor` */
  readonly deviceNumber: string | undefined;
}

export interface Disk extends BlockDevice {
  readonly folder: string;
  readonly deviceNumber: string | undefined;
  readonly partitions: readonly PartitionLayout[];
  /** Set for a device-mapper device. */
  readonly volume: Volume | undefined;
  /** The disks and partitions that a virtual device lies directly on. */
  readonly backingDevices: readonly string[];
  /** Whether a virtual device lies on the whole of it. */
  readonly isHeld: boolean;
  /** Whether udev found a filesystem or another format on the whole of it. Undefined without udev. */
  readonly hasSignature: boolean | undefined;
}

const diskAttributes = attributes({
  deviceNumber: ['dev', nonEmpty],
  isRemovable: ['removable', zeroOrOne],
  isReadOnly: ['ro', zeroOrOne],
  isRotational: ['queue/rotational', zeroOrOne],
  logicalSectorBytes: ['queue/logical_block_size', decimal],
  physicalSectorBytes: ['queue/physical_block_size', decimal],
  scheduler: ['queue/scheduler', selectedChoice],
  vendor: ['device/vendor', nonEmpty],
  model: ['device/model', nonEmpty],
  revision: ['device/rev', nonEmpty],
});

const partitionAttributes = attributes({
  deviceNumber: ['dev', nonEmpty],
  number: ['partition', decimal],
  startBytes: ['start', sectors],
  sizeBytes: ['size', sectors],
});

function readPartitionList(host: Host): string {
  return host.read('/proc/partitions') ?? host.list('/sys/block').join();
}

/** Cached for a minute, or until a block device comes, goes or changes size. */
export function diskInventory<Facts>(host: Host, read: (host: Host) => Facts, key?: string): Facts {
  return host.inventory(read, { key, version: host.shared(readPartitionList) });
}

/** Leaves out what has no medium, such as unused loop devices, and the hidden paths of a multipath NVMe disk. */
export function readDisks(host: Host): Promise<readonly Disk[]> {
  return diskInventory(host, scanDisks);
}

async function scanDisks(host: Host): Promise<readonly Disk[]> {
  const disks: Disk[] = [];
  for (const entry of host.list('/sys/block')) {
    const disk = readDisk(host, entry);
    if (disk !== undefined) disks.push(disk);
    await host.pause();
  }
  return disks;
}

function readDisk(host: Host, entry: string): Disk | undefined {
  const folder = `/sys/block/${entry}`;
  const sizeBytes = readAttribute(host, `${folder}/size`, sectors);
  if (sizeBytes === undefined || sizeBytes === 0 || readText(host, `${folder}/hidden`) === '1') return undefined;
  const facts = diskAttributes.read(host, folder);
  const udev = blockProperties(host, facts.deviceNumber);
  const kind = kindOf(host, entry);
  return {
    ...facts,
    name: kernelName(entry),
    folder,
    kind,
    sizeBytes,
    model: facts.model ?? udev.get('ID_MODEL'),
    revision: facts.revision ?? readText(host, `${folder}/device/firmware_rev`) ?? udev.get('ID_REVISION'),
    partitionTable: udev.get('ID_PART_TABLE_TYPE'),
    partitions: scanPartitions(host, entry),
    volume: entry.startsWith('dm-') ? readVolume(host, folder, kind) : undefined,
    backingDevices: host.list(`${folder}/slaves`).map(kernelName),
    isHeld: host.list(`${folder}/holders`).length > 0,
    hasSignature: udev.size === 0 ? undefined : nonEmpty(udev.get('ID_FS_TYPE')) !== undefined,
  };
}

/** sysfs spells the slash in a name such as `cciss/c0d0` as `!`. */
export function kernelName(entry: string): string {
  return entry.replaceAll('!', '/');
}

export function diskFolder(name: string): string {
  return `/sys/block/${name.replaceAll('/', '!')}`;
}

function blockProperties(host: Host, deviceNumber: string | undefined): UdevProperties {
  return deviceNumber === undefined ? new Map() : readUdevProperties(host, `b${deviceNumber}`);
}

/** The owner of a device-mapper device puts its name at the start of the UUID. */
const KIND_BY_UUID_PREFIX = new Map([
  ['LVM', 'lvm'],
  ['CRYPT', 'crypt'],
  ['mpath', 'multipath'],
]);

function kindOf(host: Host, entry: string): string {
  if (entry.startsWith('dm-')) {
    return KIND_BY_UUID_PREFIX.get(readText(host, `/sys/block/${entry}/dm/uuid`)?.split('-')[0] ?? '') ?? 'dm';
  }
  return /^md[\d_]/.test(entry) ? 'raid' : /^loop\d/.test(entry) ? 'loop' : /^sr\d/.test(entry) ? 'rom' : 'disk';
}

function scanPartitions(host: Host, diskEntry: string): PartitionLayout[] {
  const partitions = host
    .list(`/sys/block/${diskEntry}`)
    .filter((entry) => entry.startsWith(diskEntry))
    .flatMap((entry) => {
      const folder = `/sys/block/${diskEntry}/${entry}`;
      const facts = partitionAttributes.read(host, folder);
      if (facts.number === undefined && facts.startBytes === undefined) return [];
      const udev = blockProperties(host, facts.deviceNumber);
      const holderKinds = host.list(`${folder}/holders`).map((holder) => kindOf(host, holder));
      return {
        ...facts,
        name: kernelName(entry),
        disk: kernelName(diskEntry),
        type: udev.get('ID_PART_ENTRY_TYPE'),
        usage: partitionUsage(holderKinds, udev),
        filesystemType: nonEmpty(udev.get('ID_FS_TYPE')),
      };
    });
  return partitions.sort((a, b) => (a.number ?? 0) - (b.number ?? 0));
}
