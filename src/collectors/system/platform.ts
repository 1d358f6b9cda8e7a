import { switchFlag } from '../../config/flag.js';
import type {
  Boot,
  CLibrary,
  Firmware,
  HostIds,
  InstructionSet,
  Platform,
  Virtualization,
} from '../../facts/platform.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readBoot } from '../../linux/system/boot.js';
import { readCLibrary } from '../../linux/system/c-library.js';
import { readFirmware } from '../../linux/hardware/firmware.js';
import { readHostId, readMachineId } from '../../linux/system/host-id.js';
import { readInstructionSet } from '../../linux/cpu/instruction-set.js';
import { readPlatform } from '../../linux/system/platform.js';
import { readVirtualization } from '../../linux/system/virtualization.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge, type LabelNames, type Metric } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const platformInfo = gauge('sysinfo_platform_info', 'Maker and model of the machine.', ['maker', 'model', 'serial']);
const idInfo = gauge('sysinfo_host_id_info', 'The host ID of hostid(1) and the machine ID of machine-id(5).', [
  'host_id',
  'machine_id',
]);
const virtualizationInfo = gauge(
  'sysinfo_virtualization_info',
  'The hypervisor and container that the host runs in, or none.',
  ['hypervisor', 'container'],
);
const firmwareInfo = gauge('sysinfo_firmware_info', 'The firmware, and the UEFI entry that it booted.', [
  'kind',
  'vendor',
  'version',
  'date',
  'boot_entry',
]);
const secureBoot = gauge('sysinfo_firmware_secure_boot_enabled', 'Whether the firmware booted with UEFI Secure Boot.');
const instructionSetInfo = gauge(
  'sysinfo_instruction_set_info',
  'The architecture, its x86-64 level and the widths of its addresses.',
  ['architecture', 'bits', 'level', 'physical_address_bits', 'virtual_address_bits'],
);
const flagInfo = gauge('sysinfo_instruction_set_flag_info', 'Each feature that all CPUs have.', ['flag']);
const bootInfo = gauge(
  'sysinfo_boot_info',
  "The running kernel's build stamp and image, the root device and the init system.",
  ['kernel_build', 'image', 'root_device', 'init'],
);
const libcInfo = gauge('sysinfo_libc_info', "The host's C library.", ['name', 'version']);

const identifiersFlag = switchFlag(
  'collector.platform.identifiers',
  "Add the machine's serial number, host ID and machine ID.",
);
const cpuFlagsFlag = switchFlag('collector.platform.cpu-flags', 'Add a series for each feature of the CPUs.');

export interface PlatformFacts {
  readonly platform?: Platform;
  readonly ids?: HostIds;
  readonly virtualization?: Virtualization;
  readonly firmware?: Firmware;
  readonly instructionSet?: InstructionSet;
  readonly boot?: Boot;
  readonly cLibrary?: CLibrary;
}

export const platform = defineCollector({
  name: 'platform',
  summary: 'Maker, model, firmware, hypervisor, instruction set, booted kernel and C library.',
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [
    platformInfo,
    idInfo,
    virtualizationInfo,
    firmwareInfo,
    secureBoot,
    instructionSetInfo,
    flagInfo,
    bootInfo,
    libcInfo,
  ],
  flags: [identifiersFlag, cpuFlagsFlag],
  create(settings) {
    const options = { withIdentifiers: settings.get(identifiersFlag), withCpuFlags: settings.get(cpuFlagsFlag) };
    return async (host, out) => {
      const facts = {
        platform: readPlatform(host),
        ids: options.withIdentifiers ? { hostId: readHostId(host), machineId: readMachineId(host) } : undefined,
        virtualization: readVirtualization(host),
        firmware: readFirmware(host),
        instructionSet: host.shared(readInstructionSet),
        boot: readBoot(host),
        cLibrary: await readCLibrary(host),
      };
      addPlatform(out, facts, options);
    };
  },
});

export function addPlatform(
  out: Sink,
  facts: PlatformFacts,
  { withIdentifiers = false, withCpuFlags = false } = {},
): void {
  const { platform: machine, ids, virtualization, firmware, instructionSet: cpu, boot, cLibrary } = facts;
  const addKnown = <Labels extends LabelNames>(
    metric: Metric<Labels>,
    labels: Readonly<Record<Labels[number], string | number | undefined>>,
  ): void => {
    if (Object.values(labels).some((value) => value !== undefined)) out.addInfo(metric, labels);
  };
  addKnown(platformInfo, {
    maker: machine?.maker,
    model: machine?.model,
    serial: withIdentifiers ? machine?.serial : undefined,
  });
  if (withIdentifiers) addKnown(idInfo, { host_id: ids?.hostId, machine_id: ids?.machineId });
  addKnown(virtualizationInfo, { hypervisor: virtualization?.hypervisor, container: virtualization?.container });
  const { kind, vendor, version, date, bootEntry, isSecureBoot } = firmware ?? {};
  addKnown(firmwareInfo, { kind, vendor, version, date, boot_entry: bootEntry });
  out.add(secureBoot, isSecureBoot);
  addKnown(instructionSetInfo, {
    architecture: cpu?.architecture,
    bits: cpu?.wordBits,
    level: cpu?.level,
    physical_address_bits: cpu?.physicalAddressBits,
    virtual_address_bits: cpu?.virtualAddressBits,
  });
  if (withCpuFlags) for (const flag of cpu?.flags ?? []) out.addInfo(flagInfo, { flag });
  addKnown(bootInfo, {
    kernel_build: boot?.kernelBuild,
    image: boot?.image,
    root_device: boot?.rootDevice,
    init: boot?.initSystem,
  });
  addKnown(libcInfo, { name: cLibrary?.name, version: cLibrary?.version });
}
