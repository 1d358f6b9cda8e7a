// /sys/bus/pci/devices
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal, nonEmpty, times, zeroOrOne } from '../parse/values.js';

const PCI_FOLDER = '/sys/bus/pci/devices';

/** Segment, bus, device and function. Behind Intel's VMD a segment has five digits. */
const ADDRESS = /^([\da-f]{4,}):([\da-f]{2}):([\da-f]{2})\.([0-7])$/;

const hexDigits = (text: string): string | undefined => /^0x([\da-f]+)$/.exec(text)?.[1];

/** `8.0 GT/s PCIe`, on older kernels `8 GT/s`, or `Unknown`. */
const linkSpeed = (text: string): number | undefined => times(1e9)(/^([\d.]+) GT\/s/.exec(text)?.[1]);

const identityAttributes = attributes({
  classId: ['class', hexDigits],
  vendorId: ['vendor', hexDigits],
  deviceId: ['device', hexDigits],
  subsystemVendorId: ['subsystem_vendor', hexDigits],
  subsystemDeviceId: ['subsystem_device', hexDigits],
  revision: ['revision', hexDigits],
});

const stateAttributes = attributes({
  numaNode: ['numa_node', decimal],
  powerState: ['power_state', nonEmpty],
  isD3coldAllowed: ['d3cold_allowed', zeroOrOne],
  probesVirtualFunctions: ['sriov_drivers_autoprobe', zeroOrOne],
  maxVirtualFunctions: ['sriov_totalvfs', decimal],
});

/** These read the device's configuration space, which may have to wake it, or wait for its lock. */
const slowAttributes = attributes({
  maxTransfersPerSecond: ['max_link_speed', linkSpeed],
  maxLanes: ['max_link_width', decimal],
  transfersPerSecond: ['current_link_speed', linkSpeed],
  lanes: ['current_link_width', decimal],
  virtualFunctions: ['sriov_numvfs', decimal],
  virtualFunctionVectors: ['sriov_vf_total_msix', decimal],
});

/** Ids are hexadecimal digits without `0x`. */
export interface PciFunction extends FactsOf<typeof identityAttributes> {
  readonly address: string;
  readonly folder: string;
}

export type PciState = FactsOf<typeof stateAttributes> & FactsOf<typeof slowAttributes>;

export function splitPciAddress(address: string): string[] | undefined {
  return ADDRESS.exec(address)?.slice(1);
}

/** One that vanishes meanwhile is left out. */
export async function readPciFunctions(host: Host): Promise<PciFunction[]> {
  const functions: PciFunction[] = [];
  for (const address of host.list(PCI_FOLDER).filter((name) => ADDRESS.test(name))) {
    const folder = `${PCI_FOLDER}/${address}`;
    const identity = identityAttributes.read(host, folder);
    if (identity.vendorId !== undefined) functions.push({ address, folder, ...identity });
    await host.pause();
  }
  return functions;
}

/** The parts of the address of the bridge above it. Undefined on a root bus. */
export function readPciParent(host: Host, { folder }: PciFunction): string[] | undefined {
  return splitPciAddress(host.readLink(folder)?.split('/').at(-2) ?? '');
}

export async function readPciState(host: Host, { folder }: PciFunction): Promise<PciState> {
  return { ...stateAttributes.read(host, folder), ...(await slowAttributes.readSlow(host, folder)) };
}

/** Where pci.ids has each of a function's names. */
export function pciNamePaths(
  pci: PciFunction,
): Record<'vendor' | 'device' | 'subsystemVendor' | 'subsystem' | 'class' | 'programmingInterface', string> {
  const { vendorId = '', deviceId = '', subsystemVendorId = '', subsystemDeviceId = '', classId = '' } = pci;
  const subclass = `C ${classId.slice(0, 2)}/${classId.slice(2, 4)}`;
  return {
    vendor: vendorId,
    device: `${vendorId}/${deviceId}`,
    subsystemVendor: subsystemVendorId,
    subsystem: `${vendorId}/${deviceId}/${subsystemVendorId} ${subsystemDeviceId}`,
    class: subclass,
    programmingInterface: `${subclass}/${classId.slice(4)}`,
  };
}
