import type { CacheKind } from '../../facts/cpu.js';
import { typeLabel, type Device, type DisplayConnector, type MemoryModule } from '../../facts/device.js';
import type { Host } from '../../host/host.js';
import { readEach } from '../../linux/parse/read-each.js';
import { readDisks, type Disk } from '../../linux/block/block-devices.js';
import { readCpuTopology } from '../../linux/cpu/cpu-topology.js';
import { readCpuFrequencies } from '../../linux/cpu/cpufreq.js';
import { readCpuSet } from '../../linux/cpu/cpus.js';
import { readDevices } from '../../linux/hardware/devices.js';
import { readDisplayConnectors } from '../../linux/hardware/drm-connectors.js';
import { readInstructionSet } from '../../linux/cpu/instruction-set.js';
import { readMemoryModules } from '../../linux/memory/memory-modules.js';
import { readUnallocatedBytes } from '../../linux/block/unallocated.js';
import { readMdArrays, readMdRedundancy } from '../../linux/block/md.js';
import { clockHertzOf, readCpuinfo } from '../../linux/cpu/cpuinfo.js';
import { readAttribute } from '../../linux/parse/attributes.js';
import { decimal } from '../../linux/parse/values.js';
import { bitRate } from '../codecs.js';
import type { CacheFacts, DeviceFacts, DiskFacts, InterfaceFacts } from '../model.js';
import { gatherInterfaces } from './network.js';

export async function gatherDevices(host: Host): Promise<DeviceFacts[]> {
  const tree = await readDevices(host);
  const providers = new Map(tree.flatMap(({ name, provides = [] }) => provides.map((provided) => [provided, name])));
  const displays = (await readDisplayConnectors(host)).filter(({ status }) => status === 'connected');
  const interfaces = new Map((await host.shared(gatherInterfaces)).map((each) => [each.name, each]));
  const devices: DeviceFacts[] = [
    ...(await cpuDevices(host)),
    ...readMemoryModules(host).map(memoryDevice),
    ...tree.map((device) => treeDevice(host, device, interfaces)),
    ...(await readEach(host, await readDisks(host), (disk) => diskDevice(host, disk, providers.get(disk.name)))),
    ...displays.map(displayDevice),
  ];
  return devices.map((device) => ({ ...device, className: device.className ?? typeLabel(device.type) }));
}

function treeDevice(host: Host, device: Device, interfaces: ReadonlyMap<string, InterfaceFacts>): DeviceFacts {
  const own = device.provides?.flatMap((name) => interfaces.get(name) ?? []) ?? [];
  const usbMegabits =
    device.bus === 'usb' ? readAttribute(host, `/sys/bus/usb/devices/${device.name}/speed`, decimal) : undefined;
  const bitsPerSecond = own[0]?.speedBitsPerSecond ?? (usbMegabits && usbMegabits * 1e6);
  const addresses = own
    .filter(({ address }) => address !== undefined)
    .map(({ address, network, macAddress, netmask, broadcast }) => ({
      address,
      network,
      macAddress,
      netmask,
      broadcast,
    }));
  return { ...device, speed: bitsPerSecond ? bitRate.write(bitsPerSecond) : undefined, addresses };
}

async function cpuDevices(host: Host): Promise<DeviceFacts[]> {
  const { models, caches } = await readCpuTopology(host);
  const { architecture, level, wordBits, flags } = readInstructionSet(host);
  const shared = {
    architecture,
    architectureVersion: level,
    bits: wordBits,
    hasFpu: flags.some((flag) => /^(?:fpu?|vfp)$/.test(flag)) || undefined,
  };
  const clocks = await readCpuFrequencies(host);
  const numbers = new Set([
    ...(readCpuSet(host, 'online') ?? []),
    ...[...models, ...caches].flatMap(({ cpus }) => cpus),
  ]);
  return [...numbers]
    .sort((a, b) => a - b)
    .map((number) => {
      const has = ({ cpus }: { readonly cpus: readonly number[] }): boolean => cpus.includes(number);
      const { vendor, name: model, family, stepping, microcode } = models.find(has) ?? {};
      const clockHertz = clocks.find(has)?.hardwareMaxHertz ?? clockHertzOf(readCpuinfo(host).processors.get(number));
      const cpu = { number, vendor, model, ...shared, clockHertz, family, stepping, microcode };
      return { name: `cpu${number}`, type: 'cpu', vendor, model, cpu, caches: caches.filter(has).map(cacheFacts) };
    });
}

const CACHE_NAME_ENDINGS = { data: ' Data', instruction: ' Inst', unified: '' };

function cacheFacts({ level, type, sizeBytes, lineBytes, ways, sets, instances }: CacheKind): CacheFacts {
  const lines = sizeBytes && lineBytes ? Math.floor(sizeBytes / lineBytes) : undefined;
  return {
    name: `L${level}${CACHE_NAME_ENDINGS[type]}`,
    level,
    type,
    sizeBytes,
    lineBytes,
    lines,
    ways,
    sets,
    instances,
    // The kernel lists no others.
    isEnabled: true,
  };
}

function memoryDevice({ sizeBytes, maker, partNumber, serial, ...module }: MemoryModule): DeviceFacts {
  const name = module.bank === undefined ? module.locator : `${module.bank}/${module.locator}`;
  return { name, type: 'memory', vendor: maker, partNumber, serial, capacityBytes: sizeBytes, module };
}

async function diskDevice(host: Host, disk: Disk, parent: string | undefined): Promise<DeviceFacts> {
  const { name, vendor, model, revision, sizeBytes, kind, logicalSectorBytes, physicalSectorBytes } = disk;
  const { scheduler, partitionTable, isRotational, isRemovable, isReadOnly } = disk;
  return {
    name,
    alias: disk.volume?.name,
    parent,
    type: kind === 'rom' ? 'cdrom' : 'diskdrive',
    files: [`/dev/${name}`],
    vendor,
    model,
    revision,
    capacityBytes: sizeBytes,
    disk: {
      kind,
      logicalSectorBytes,
      physicalSectorBytes,
      scheduler,
      partitionTable,
      isRotational,
      isRemovable,
      isReadOnly,
      unallocatedBytes: await readUnallocatedBytes(host, disk),
      backingDevices: disk.backingDevices,
      deviceNumber: disk.deviceNumber,
      ...raidFacts(host, name),
    },
  };
}

function raidFacts(host: Host, device: string): DiskFacts {
  const state = readMdArrays(host).find(({ name }) => name === device)?.state;
  const { level, missingDisks } = host.shared(readMdRedundancy).find(({ name }) => name === device) ?? {};
  return {
    raidLevel: level,
    raidState: state === 'active' && missingDisks ? 'degraded' : state,
    missingMembers: missingDisks,
  };
}

function displayDevice({ card, name, mode }: DisplayConnector): DeviceFacts {
  return {
    name: `${card}-${name}`,
    type: 'monitor',
    details: mode === undefined ? [] : [{ label: 'Mode', value: mode }],
  };
}
