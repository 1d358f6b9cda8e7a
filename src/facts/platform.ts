// What a machine is and what it booted. A field is left out where its source does not say.

/** From `readPlatform(host)` in linux/system/platform.ts. */
export interface Platform {
  readonly maker?: string;
  readonly model?: string;
  readonly serial?: string;
}

/** From `readFirmware(host)` in linux/hardware/firmware.ts. */
export interface Firmware {
  readonly kind?: 'uefi' | 'bios' | 'devicetree';
  readonly vendor?: string;
  readonly version?: string;
  /** As the firmware spells it, usually `mm/dd/yyyy`. */
  readonly date?: string;
  readonly isSecureBoot?: boolean;
  /** The description of the UEFI entry that was booted. */
  readonly bootEntry?: string;
}

/** From `readVirtualization(host)` in linux/system/virtualization.ts. Names are those of systemd-detect-virt. */
export interface Virtualization {
  /** `none` on bare metal, `other` under one that does not say its name. */
  readonly hypervisor?: string;
  /** `none` outside a container. */
  readonly container?: string;
}

/** From `readInstructionSet(host)` in linux/cpu/instruction-set.ts. */
export interface InstructionSet {
  /** The kernel's name: `x86_64`, `aarch64`. */
  readonly architecture?: string;
  readonly wordBits?: number;
  readonly physicalAddressBits?: number;
  readonly virtualAddressBits?: number;
  /** `x86-64-v1` to `x86-64-v4`. */
  readonly level?: string;
  /** Those that every CPU has. */
  readonly flags: readonly string[];
}

/** From `readBoot(host)` in linux/system/boot.ts. */
export interface Boot {
  /** Such as `#1 SMP PREEMPT_DYNAMIC Debian 6.1.76-1 (2024-02-01)`. */
  readonly kernelBuild?: string;
  readonly image?: string;
  readonly rootDevice?: string;
  readonly initSystem?: string;
}

/** From `await readCLibrary(host)` in linux/system/c-library.ts. */
export interface CLibrary {
  /** glibc or musl. */
  readonly name: string;
  readonly version?: string;
}

/** From `readKernelModules(host)` in linux/kernel/kernel-modules.ts. */
export interface KernelModule {
  readonly name: string;
  readonly sizeBytes?: number;
  readonly version?: string;
  /** The letters by which it taints the kernel, such as `POE`. */
  readonly taint?: string;
}

/** From `readHostId(host)` and `readMachineId(host)` in linux/system/host-id.ts. */
export interface HostIds {
  /** Eight hexadecimal digits, as hostid(1) prints them. */
  readonly hostId?: string;
  /** The 32 hexadecimal digits of machine-id(5). */
  readonly machineId?: string;
}
