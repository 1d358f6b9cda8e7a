import type { Host } from '../../host/host.js';
import { timeZoneAt } from '../../host/runtime.js';
import { readBoot } from '../../linux/system/boot.js';
import { readCLibrary } from '../../linux/system/c-library.js';
import { readCpuTopology } from '../../linux/cpu/cpu-topology.js';
import { readFirmware } from '../../linux/hardware/firmware.js';
import { readHostId } from '../../linux/system/host-id.js';
import { readInstructionSet } from '../../linux/cpu/instruction-set.js';
import { readMeminfo } from '../../linux/memory/meminfo.js';
import { readOsRelease } from '../../linux/system/os-release.js';
import { readPlatform } from '../../linux/system/platform.js';
import { readStat } from '../../linux/cpu/proc-stat.js';
import { readHostAliases } from '../../linux/net/resolver.js';
import { readUname } from '../../linux/system/uname.js';
import { readVirtualization } from '../../linux/system/virtualization.js';
import type { GeneralFacts } from '../model.js';
import { wallClockAt } from '../times.js';
import { lastingAddresses } from './network.js';

export async function gatherGeneral(host: Host): Promise<GeneralFacts> {
  const [uname, firmware, cpus, release] = [
    readUname(host),
    readFirmware(host),
    await readCpuTopology(host),
    readOsRelease(host),
  ];
  const { architecture = uname.machine, level } = readInstructionSet(host);
  const memory = (field: string): number | undefined => readMeminfo(host).find(({ name }) => name === field)?.value;
  const memoryBytes = memory('MemTotal');
  const cLibrary = await readCLibrary(host);
  return {
    hostName: uname.nodename,
    hostAliases: readHostAliases(host, uname.nodename),
    hostAddresses: await lastingAddresses(host),
    hostId: readHostId(host),
    ...readPlatform(host),
    firmwareKind: firmware.kind,
    firmwareVendor: firmware.vendor,
    firmwareVersion: firmware.version,
    firmwareDate: firmware.date,
    isSecureBoot: firmware.isSecureBoot,
    ...readVirtualization(host),
    cpuModel: cpus.models[0]?.name,
    cpuSockets: cpus.sockets,
    cpuCores: cpus.cores,
    cpuCount: cpus.threads,
    architecture: level ?? architecture,
    kernelArchitecture: uname.machine,
    memoryBytes,
    virtualMemoryBytes: memoryBytes && memoryBytes + (memory('SwapTotal') ?? 0),
    osName: uname.sysname,
    osVersion: uname.release,
    kernelVersion: uname.version,
    distribution: release.get('PRETTY_NAME'),
    distributionId: release.get('ID'),
    distributionName: release.get('NAME'),
    distributionVersion: release.get('VERSION_ID'),
    cLibrary: cLibrary && `${cLibrary.name} ${cLibrary.version ?? ''}`.trim(),
    initSystem: readBoot(host).initSystem,
    ...clock(readStat(host)?.bootTimeSeconds),
  };
}

/** Both times are in the zone of this moment, so their difference is the uptime even across a change to summer time. */
function clock(bootSeconds: number | undefined): GeneralFacts {
  const nowMillis = Date.now();
  const { offsetSeconds } = timeZoneAt(nowMillis);
  return {
    bootTime: bootSeconds === undefined ? undefined : wallClockAt(bootSeconds + offsetSeconds),
    currentTime: wallClockAt(nowMillis / 1000 + offsetSeconds),
    utcOffsetSeconds: offsetSeconds,
  };
}
