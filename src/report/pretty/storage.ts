import { groupBy } from '../../facts/group-by.js';
import type { DeviceFacts, FilesystemFacts, PartitionFacts, Report } from '../model.js';
import { isDisk } from '../to-facts.js';
import { productName } from './system.js';
import { alarming, bold, branch, bytes, dim, joined, usage, type Row, type Section } from './table.js';

export function diskSection({ device = [], partition = [], filesys = [] }: Report): Section {
  const disks = new Map(device.filter(isDisk).map((disk) => [disk.name, disk]));
  const partitionsByDisk = groupBy(partition, ({ disk = '' }) => disk);
  const mountsByNumber = groupBy(filesys, ({ deviceNumber = '' }) => deviceNumber);
  // Btrfs mounts under a device number of its own.
  const mountsBySource = groupBy(filesys, ({ source }) => source);
  const mountOf = ({ name, alias, disk }: DeviceFacts): FilesystemFacts | undefined =>
    (mountsByNumber.get(disk?.deviceNumber ?? 'none') ??
      mountsBySource.get(alias ? `/dev/mapper/${alias}` : `/dev/${name}`))?.[0];
  const rows = [...new Set([...disks.keys(), ...partitionsByDisk.keys()])].flatMap((name) => {
    const disk = disks.get(name) ?? { name };
    const parts = (partitionsByDisk.get(name) ?? []).map(partitionRow);
    const { unallocatedBytes = 0 } = disk.disk ?? {};
    if (unallocatedBytes > 0) parts.push({ name: '(free)', cells: [bytes(unallocatedBytes)] });
    const prefix = (index: number): string => (name === '' ? '' : branch(index, parts.length));
    return [diskRow(disk, mountOf(disk)), ...parts.map((part, index) => [prefix(index) + part.name, ...part.cells])];
  });
  return { title: 'Disks', tables: [rows] };
}

/** `mount` is the filesystem on a disk that is used whole. */
function diskRow(device: DeviceFacts, mount: FilesystemFacts | undefined): Row {
  const { kind = 'disk', partitionTable, isRemovable, isReadOnly, backingDevices } = device.disk ?? {};
  const { raidLevel, raidState, missingMembers = 0 } = device.disk ?? {};
  const health = joined(', ', raidState, missingMembers > 0 && `${missingMembers} missing`);
  const isSick = missingMembers > 0 || raidState === 'broken' || raidState === 'inactive';
  const notes = joined(
    ', ',
    device.alias,
    backingDevices && `on ${backingDevices.join(' + ')}`,
    productName(device),
    isRemovable && 'removable',
    isReadOnly && 'read-only',
  );
  const start = [bold(device.name), bytes(device.capacityBytes)];
  const layout = joined(' ', raidLevel ?? (kind !== 'disk' && kind), partitionTable);
  const remark = isSick ? alarming : dim;
  if (mount === undefined) return [...start, dim(layout), remark(joined(', ', health, notes))];
  return [...start, mount.type, mount.name, ...filesystemUsage(mount), remark(joined(', ', layout, health, notes))];
}

function partitionRow(partition: PartitionFacts): { name: string; cells: Row } {
  const { path = '', name = path, sizeBytes, usedBytes, filesystemType, mountPoint } = partition;
  const isSaidByType = partition.usage === 'filesystem' || partition.usage === 'swap';
  const use = isSaidByType ? (filesystemType ?? partition.usage) : (partition.usage ?? filesystemType);
  return { name, cells: [bytes(sizeBytes), use, mountPoint, ...usage(usedBytes, sizeBytes)] };
}

/** As in df, the reserve for root counts as neither used nor available. */
function filesystemUsage({ sizeBytes, freeBytes, availableBytes = freeBytes }: FilesystemFacts): Row {
  const usedBytes = sizeBytes === undefined || freeBytes === undefined ? undefined : sizeBytes - freeBytes;
  return usage(usedBytes, (usedBytes ?? 0) + (availableBytes ?? 0));
}

export function filesystemSection({ filesys = [] }: Report): Section {
  const row = (each: FilesystemFacts): Row => {
    const { name, type, source, sizeBytes, isReadOnly, error, details = [] } = each;
    if (error !== undefined) return [name, '', type, alarming(error)];
    const more = details.map(({ keyword = '', label = keyword, value }) => `${label} ${value}`).join(', ');
    const notes = joined(', ', source !== type && source, isReadOnly && 'read-only', more);
    return [name, bytes(sizeBytes), type, ...filesystemUsage(each), dim(notes)];
  };
  return { title: 'Filesystems', tables: [filesys.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(row)] };
}
