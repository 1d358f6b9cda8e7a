// From a report's classes back to the facts that the collectors turn into samples.
import type { NamedMount } from '../collectors/fs/filesystem.js';
import type { PlatformFacts } from '../collectors/system/platform.js';
import { DEVICE_TYPES, type Device, type MemoryModule } from '../facts/device.js';
import { groupBy } from '../facts/group-by.js';
import type { Licence } from '../facts/licence.js';
import type { Package } from '../facts/software.js';
import type { BlockDevice, Partition } from '../facts/storage.js';
import { TimeoutError } from '../host/deadline.js';
import type { MemoryField } from '../linux/memory/meminfo.js';
import type { Measurement } from '../linux/fs/mounts.js';
import type { DeviceFacts, Facts, FilesystemFacts, GeneralFacts, PartitionFacts, Report } from './model.js';
import { isCpu } from './topology.js';

/** A system without distributions is its own. */
export function osRelease(general: GeneralFacts): Map<string, string> {
  const own = general.osName === 'Linux' ? {} : general;
  const fields = {
    ID: general.distributionId ?? own.osName?.toLowerCase(),
    NAME: general.distributionName ?? own.osName,
    VERSION_ID: general.distributionVersion ?? own.osVersion,
    PRETTY_NAME: general.distribution,
  };
  return new Map(Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined));
}

export function platform(general: GeneralFacts): PlatformFacts {
  const { firmwareVendor: vendor, firmwareVersion: version, firmwareDate: date, isSecureBoot } = general;
  const kind = (['uefi', 'bios', 'devicetree'] as const).find((known) => known === general.firmwareKind);
  const [name, libraryVersion] = general.cLibrary?.split(' ') ?? [];
  return {
    platform: general,
    virtualization: general,
    firmware: { kind, vendor, version, date, isSecureBoot },
    cLibrary: name === undefined ? undefined : { name, version: libraryVersion },
  };
}

/** A name becomes part of a metric's, so no two may give the same. SysInfo knows only the total. */
export function memoryFields({ memory = [], general }: Report): MemoryField[] {
  const all: Facts['memory'] = [...memory, { name: 'MemTotal', sizeBytes: general?.memoryBytes }];
  const usable = all.flatMap(({ name, sizeBytes, pages }) => {
    const value = sizeBytes ?? pages;
    const isUsable = value !== undefined && /^\w{1,64}$/.test(name) && !name.endsWith('_bytes');
    return isUsable ? [{ name, value, isBytes: sizeBytes !== undefined }] : [];
  });
  return [...groupBy(usable, ({ name }) => name).values()].map(([first]) => first);
}

export function memoryModules(devices: readonly DeviceFacts[]): MemoryModule[] {
  return devices.filter(isMemoryModule).map(({ name, module, capacityBytes, vendor, partNumber }) => {
    return { locator: name, ...module, sizeBytes: capacityBytes, maker: vendor, partNumber };
  });
}

export function isMemoryModule({ type, module, capacityBytes }: DeviceFacts): boolean {
  return module !== undefined || (type === 'memory' && capacityBytes !== undefined);
}

export function isDisk({ type, disk, capacityBytes }: DeviceFacts): boolean {
  return disk !== undefined || (type === 'diskdrive' && capacityBytes !== undefined);
}

/** Without what has metrics of its own. */
export function deviceTree(devices: readonly DeviceFacts[]): Device[] {
  return devices
    .filter((device) => !isCpu(device) && !isMemoryModule(device) && device.disk === undefined)
    .map((device) => ({ ...device, type: DEVICE_TYPES.find((type) => type === device.type) ?? 'generic' }));
}

export function blockDevice({ name, vendor, model, revision, capacityBytes, disk = {} }: DeviceFacts): BlockDevice {
  return {
    name,
    kind: disk.kind ?? 'disk',
    sizeBytes: capacityBytes,
    logicalSectorBytes: disk.logicalSectorBytes,
    physicalSectorBytes: disk.physicalSectorBytes,
    vendor,
    model,
    revision,
    scheduler: disk.scheduler,
    partitionTable: disk.partitionTable,
    isRotational: disk.isRotational,
    isRemovable: disk.isRemovable,
    isReadOnly: disk.isReadOnly,
  };
}

export function partition(entry: PartitionFacts): Partition {
  const { path = '', name = path, disk, number, type, filesystemType, mountPoint, firstSector, sectorBytes } = entry;
  return {
    name,
    disk,
    number,
    type,
    startBytes: firstSector === undefined || !sectorBytes ? undefined : firstSector * sectorBytes,
    sizeBytes: entry.sizeBytes,
    usage: entry.usage ?? (mountPoint === undefined ? undefined : 'filesystem'),
    filesystemType,
    mountPoint,
    usedBytes: entry.usedBytes,
  };
}

export function mount({ name, source = '', type = '', deviceNumber = '', isReadOnly }: FilesystemFacts): NamedMount {
  return { mountPoint: name, source, type, deviceNumber, isReadOnly };
}

const HUNG_MOUNT_ERROR = new TimeoutError().message;

/** Undefined unless it was measured in full or failed, which SysInfo's own never are. */
export function measurement({ error, ...figures }: FilesystemFacts): Measurement | undefined {
  if (error !== undefined) return { error, isHung: error === HUNG_MOUNT_ERROR };
  const { sizeBytes = NaN, freeBytes = NaN, availableBytes = NaN, inodes = NaN, freeInodes = NaN } = figures;
  const usage = { sizeBytes, freeBytes, availableBytes, inodes, freeInodes };
  return Object.values(usage).includes(NaN) ? undefined : { usage };
}

export function licences(all: Facts['license']): Licence[] {
  const endless = (value: number | string | undefined): number | undefined =>
    typeof value === 'string' ? Infinity : value;
  return all.map(({ name, vendor, version, seats, expiresAtSeconds }) => {
    return { feature: name, vendor, version, seats: endless(seats), expiresAtSeconds: endless(expiresAtSeconds) };
  });
}

export function packages(all: Facts['software']): Package[] {
  return all.map(({ manager, name, version, architecture }) => ({ manager, name, version, architecture }));
}

/** SysInfo's variables may be named `Asset Tag`, which no label may. */
export function sitePairs(all: Facts['siteinfo']): Map<string, string> {
  return new Map(all.map(({ name, variable = name, value = '' }) => [variable.replace(/\W/g, '_'), value]));
}
