// A host's facts by class, as plain data: gathered here, or read from any host's report. What is unknown is left out.
import type { CacheType } from '../facts/cpu.js';
import type { Device, MemoryModule } from '../facts/device.js';
import type { Licence } from '../facts/licence.js';
import type { Printer } from '../facts/printer.js';
import type { MemoryRegion, NodePages, OpenFile, ProcessDetails, ThreadDetails } from '../facts/process.js';
import type { Package, PackageFile } from '../facts/software.js';
import type { BlockDevice, PartitionUsage } from '../facts/storage.js';

export interface Facts {
  readonly general: GeneralFacts;
  readonly memory: readonly MemoryFacts[];
  readonly numa: readonly NumaFacts[];
  readonly device: readonly DeviceFacts[];
  readonly partition: readonly PartitionFacts[];
  readonly filesys: readonly FilesystemFacts[];
  readonly netif: readonly InterfaceFacts[];
  readonly network: NetworkFacts;
  readonly printer: readonly PrinterFacts[];
  readonly license: readonly LicenceFacts[];
  readonly siteinfo: readonly SiteFacts[];
  readonly kernel: readonly Variable[];
  readonly sysconf: readonly Variable[];
  readonly software: readonly PackageFacts[];
  readonly process: readonly ProcessFacts[];
  readonly socket: readonly SocketFacts[];
}

export type ClassName = keyof Facts;
export type Report = Partial<Facts>;

/** Something that a report says and that has no field of its own. */
export interface Detail {
  readonly keyword?: string;
  readonly label?: string;
  readonly value: string;
}

interface Detailed {
  readonly details?: readonly Detail[];
}

export interface GeneralFacts extends Detailed {
  readonly hostName?: string;
  readonly hostAliases?: readonly string[];
  readonly hostAddresses?: readonly string[];
  readonly hostId?: string;
  readonly maker?: string;
  readonly model?: string;
  readonly serial?: string;
  readonly firmwareKind?: string;
  readonly firmwareVendor?: string;
  readonly firmwareVersion?: string;
  readonly firmwareDate?: string;
  readonly isSecureBoot?: boolean;
  readonly hypervisor?: string;
  readonly container?: string;
  readonly cpuModel?: string;
  readonly cpuSockets?: number;
  readonly cpuCores?: number;
  /** Online CPUs, that is, hardware threads. */
  readonly cpuCount?: number;
  readonly architecture?: string;
  readonly kernelArchitecture?: string;
  readonly memoryBytes?: number;
  /** On Linux, memory and swap together. */
  readonly virtualMemoryBytes?: number;
  /** `Linux`, `HP-UX` */
  readonly osName?: string;
  /** The release, as `uname -r` gives it. */
  readonly osVersion?: string;
  readonly kernelVersion?: string;
  readonly distribution?: string;
  readonly distributionId?: string;
  readonly distributionName?: string;
  readonly distributionVersion?: string;
  readonly cLibrary?: string;
  readonly initSystem?: string;
  /** On the host's wall clock: `1999-06-19T11:55:41`. */
  readonly bootTime?: string;
  /** When the report was made, on the same clock. */
  readonly currentTime?: string;
  /** How far that clock is ahead of UTC. SysInfo's own reports do not say. */
  readonly utcOffsetSeconds?: number;
}

/** A line of /proc/meminfo. A few count pages. */
export interface MemoryFacts {
  readonly name: string;
  readonly sizeBytes?: number;
  readonly pages?: number;
}

export interface NumaFacts {
  readonly node: number;
  /** As the kernel lists them: `0-7,16-23`. */
  readonly cpus?: string;
  readonly sizeBytes?: number;
  readonly freeBytes?: number;
}

/** A node of the device tree. Each logical CPU, memory module and block device is one. */
export interface DeviceFacts extends Omit<Device, 'type'>, Detailed {
  /** One of `DEVICE_TYPES`, unless another host's report has more. */
  readonly type?: string;
  /** For a device-mapper device, its name in /dev/mapper. */
  readonly alias?: string;
  readonly files?: readonly string[];
  readonly partNumber?: string;
  readonly capacityBytes?: number;
  readonly speed?: string;
  readonly cpu?: CpuFacts;
  readonly caches?: readonly CacheFacts[];
  readonly disk?: DiskFacts;
  readonly module?: Pick<MemoryModule, 'locator' | 'bank' | 'type' | 'formFactor' | 'transfersPerSecond'>;
  readonly addresses?: readonly DeviceAddress[];
}

export interface CpuFacts {
  /** The Linux kernel's number for it. */
  readonly number?: number;
  readonly vendor?: string;
  readonly model?: string;
  readonly architecture?: string;
  /** Such as `x86-64-v3`. */
  readonly architectureVersion?: string;
  readonly hasFpu?: boolean;
  readonly bits?: number;
  readonly clockHertz?: number;
  readonly family?: string;
  readonly stepping?: string;
  readonly microcode?: string;
}

export interface CacheFacts {
  readonly name?: string;
  readonly level?: number;
  readonly type?: CacheType;
  readonly sizeBytes?: number;
  readonly lineBytes?: number;
  readonly lines?: number;
  readonly ways?: number;
  readonly sets?: number;
  readonly isEnabled?: boolean;
  /** How many caches of this kind the whole host has. */
  readonly instances?: number;
}

export interface DiskFacts extends Partial<Omit<BlockDevice, 'name' | 'sizeBytes' | 'vendor' | 'model' | 'revision'>> {
  /** `major:minor` */
  readonly deviceNumber?: string;
  readonly unallocatedBytes?: number;
  /** The disks and partitions that a virtual device lies directly on. */
  readonly backingDevices?: readonly string[];
  readonly raidLevel?: string;
  /** active, degraded, broken or inactive; or the work that is running, such as recovery. */
  readonly raidState?: string;
  readonly missingMembers?: number;
}

/** SysInfo gives these with a network device. */
export interface DeviceAddress {
  readonly address?: string;
  readonly hostName?: string;
  readonly network?: string;
  readonly macAddress?: string;
  readonly netmask?: string;
  readonly broadcast?: string;
}

export interface PartitionFacts {
  readonly name?: string;
  readonly path?: string;
  readonly disk?: string;
  readonly number?: number;
  /** The partition table's code for it: a GUID, or `0x83`. */
  readonly type?: string;
  readonly usage?: PartitionUsage;
  readonly filesystemType?: string;
  readonly mountPoint?: string;
  readonly mountOptions?: string;
  readonly sizeBytes?: number;
  readonly usedBytes?: number;
  readonly sectorBytes?: number;
  readonly firstSector?: number;
}

export interface FilesystemFacts extends Detailed {
  /** The mount point. */
  readonly name: string;
  readonly source?: string;
  /** `major:minor` */
  readonly deviceNumber?: string;
  readonly type?: string;
  readonly isReadOnly?: boolean;
  readonly sizeBytes?: number;
  readonly freeBytes?: number;
  /** Free to users other than root. */
  readonly availableBytes?: number;
  readonly inodes?: number;
  readonly freeInodes?: number;
  /** Why it could not be measured. */
  readonly error?: string;
}

export interface InterfaceFacts extends Detailed {
  readonly name: string;
  /** physical or virtual. */
  readonly type?: string;
  readonly state?: string;
  /** The first IPv4 address. */
  readonly address?: string;
  readonly netmask?: string;
  readonly network?: string;
  readonly broadcast?: string;
  /** All of them, as `address/prefix`. */
  readonly addresses?: readonly string[];
  readonly macAddress?: string;
  readonly factoryMacAddress?: string;
  /** ethernet, infiniband or loopback. */
  readonly mediaType?: string;
  /** A bond's members, and those of them whose link is down. */
  readonly members?: readonly string[];
  readonly downMembers?: readonly string[];
  readonly mtuBytes?: number;
  readonly speedBitsPerSecond?: number;
  readonly duplex?: string;
  readonly flags?: readonly string[];
}

export interface NetworkFacts extends Detailed {
  readonly gateway?: string;
  readonly gatewayIpv6?: string;
  readonly dnsDomain?: string;
  readonly dnsServers?: readonly string[];
  readonly nisDomain?: string;
}

export interface PrinterFacts extends Printer, Detailed {
  readonly aliases?: readonly string[];
  readonly vendor?: string;
}

/** Never with the key. */
export interface LicenceFacts extends Omit<Licence, 'feature' | 'seats' | 'expiresAtSeconds'>, Detailed {
  /** The feature. */
  readonly name: string;
  readonly seats?: number | 'uncounted';
  readonly expiresAtSeconds?: number | 'permanent';
}

export interface SiteFacts {
  readonly name: string;
  /** The same as `name`, except in some of SysInfo's reports. */
  readonly variable?: string;
  readonly description?: string;
  readonly value?: string;
}

export interface Variable {
  readonly name: string;
  readonly label?: string;
  readonly value?: string;
}

export interface PackageFacts extends Omit<Package, 'files'>, Detailed {
  readonly revision?: string;
  readonly files?: readonly PackageFileFacts[];
}

export interface PackageFileFacts extends Omit<PackageFile, 'type'> {
  readonly type?: PackageFile['type'] | 'hard-link';
}

type ProcessParts = 'threads' | 'regions' | 'numaNodes' | 'openFiles' | 'commandLine';

export interface ProcessFacts extends Partial<Omit<ProcessDetails, ProcessParts>> {
  readonly pid: number;
  readonly commandLine?: string;
  readonly threads?: readonly Partial<ThreadDetails>[];
  readonly regions?: readonly Partial<MemoryRegion>[];
  readonly numaNodes?: readonly Partial<NodePages>[];
  readonly openFiles?: readonly Partial<OpenFile>[];
}

/** A TCP or UDP socket. */
export interface SocketFacts {
  readonly protocol: string;
  readonly address?: string;
  readonly port?: number;
  readonly userId?: number;
  readonly inode?: number;
  /** `listen` for a TCP listener and for a UDP socket without a peer. Older reports have only those, and no state. */
  readonly state?: string;
  readonly peerAddress?: string;
  readonly peerPort?: number;
}
