import { resolve } from 'node:path';
import { switchFlag, textFlag } from '../../config/flag.js';
import type { Host } from '../../host/host.js';
import { changeStamp } from '../../host/large-file.js';
import { findIdsFile, lookUpNames, nearestName, type HardwareNames } from '../../linux/hardware/hardware-ids.js';
import {
  pciNamePaths,
  readPciFunctions,
  readPciParent,
  readPciState,
  splitPciAddress,
  type PciFunction,
  type PciState,
} from '../../linux/hardware/pci.js';
import { readEach } from '../../linux/parse/read-each.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const ADDRESS = ['segment', 'bus', 'device', 'function'] as const;
const POWER_STATES = ['D0', 'D1', 'D2', 'D3hot', 'D3cold', 'unknown', 'error'];
const NO_PARENT = ['*', '*', '*', '*'];

const ID_LABELS: readonly string[] = [
  ...ADDRESS,
  ...ADDRESS.map((part) => `parent_${part}`),
  ...['class_id', 'vendor_id', 'device_id', 'subsystem_vendor_id', 'subsystem_device_id', 'revision'],
];
const NAME_LABELS = ['vendor_name', 'device_name', 'subsystem_vendor_name', 'subsystem_device_name', 'class_name'];

const namedInfo = gauge<readonly string[]>(
  'node_pcidevice_info',
  'Each PCI function, its bridge and its ids. The names need --collector.pcidevice.names.',
  [...ID_LABELS, ...NAME_LABELS],
);
const plainInfo = { ...namedInfo, labelNames: ID_LABELS, template: namedInfo };
const powerState = gauge('node_pcidevice_power_state', 'Whether the function is in this power state.', [
  ...ADDRESS,
  'state',
]);
const figures = fieldMetrics(ADDRESS, {
  maxTransfersPerSecond: gauge('node_pcidevice_max_link_transfers_per_second', 'Top speed of the link, or -1.'),
  maxLanes: gauge('node_pcidevice_max_link_width', 'Lanes that the link can have, or -1.'),
  transfersPerSecond: gauge('node_pcidevice_current_link_transfers_per_second', 'Present speed of the link, or -1.'),
  lanes: gauge('node_pcidevice_current_link_width', 'Lanes that the link has now, or -1.'),
  isD3coldAllowed: gauge('node_pcidevice_d3cold_allowed', 'Whether the function may be powered off entirely.'),
  probesVirtualFunctions: gauge(
    'node_pcidevice_sriov_drivers_autoprobe',
    'Whether new virtual functions get a driver at once.',
  ),
  virtualFunctions: gauge('node_pcidevice_sriov_numvfs', 'Virtual functions that are switched on.'),
  maxVirtualFunctions: gauge('node_pcidevice_sriov_totalvfs', 'Virtual functions that the device can have.'),
  virtualFunctionVectors: gauge(
    'node_pcidevice_sriov_vf_total_msix',
    'MSI-X vectors for the virtual functions to share.',
  ),
  numaNode: gauge('node_pcidevice_numa_node', 'The NUMA node that the function is attached to.'),
});

const namesFlag = switchFlag(
  'collector.pcidevice.names',
  'Add the names of vendors, devices and classes from pci.ids.',
);
const idsFileFlag = textFlag('collector.pcidevice.idsfile', "A pci.ids file to use instead of the host's.", {
  placeholder: 'FILE',
});

export const pcidevice = defineCollector({
  name: 'pcidevice',
  summary: 'Ids, link speed, power state and SR-IOV of each PCI function.',
  optIn: true,
  metrics: [namedInfo, powerState, figures],
  flags: [namesFlag, idsFileFlag],
  create(settings) {
    const readNames = settings.get(namesFlag) ? nameReader(settings.get(idsFileFlag)) : undefined;
    return async (host, out) => {
      const functions = await readPciFunctions(host);
      const states = await readEach(host, functions, async (pci) => ({ pci, state: await readPciState(host, pci) }));
      const names = await readNames?.(host, functions);
      for (const { pci, state } of states) {
        const address = splitPciAddress(pci.address) ?? [];
        const labels = [...address, ...(readPciParent(host, pci) ?? NO_PARENT), ...idLabels(pci)];
        if (names === undefined) out.add(plainInfo, 1, ...labels);
        else out.add(namedInfo, 1, ...labels, ...nameLabels(pci, names));
        addState(out, state, address);
      }
    };
  },
});

/** Goes through pci.ids again only when other ids are needed, or the host's file has changed. */
function nameReader(
  ownPath: string | undefined,
): (host: Host, functions: readonly PciFunction[]) => Promise<HardwareNames> {
  let known: { key: string; names: HardwareNames } | undefined;
  return async (host, functions) => {
    const file = ownPath === undefined ? findIdsFile(host, 'pci.ids') : { path: resolve(ownPath), rootfs: '/' };
    const paths = functions.flatMap((pci) => Object.values(pciNamePaths(pci)));
    const key = paths.join() + (file === undefined || ownPath !== undefined ? '' : changeStamp(host, file.path));
    if (known?.key !== key) known = { key, names: await lookUpNames(host, file, paths) };
    return known.names;
  };
}

function idLabels(pci: PciFunction): (string | undefined)[] {
  const ids = [pci.classId, pci.vendorId, pci.deviceId, pci.subsystemVendorId, pci.subsystemDeviceId, pci.revision];
  return ids.map((id) => id && `0x${id}`);
}

function nameLabels(pci: PciFunction, names: HardwareNames): (string | undefined)[] {
  const paths = pciNamePaths(pci);
  return [
    names.get(paths.vendor) ?? pci.vendorId,
    names.get(paths.device) ?? pci.deviceId,
    names.get(paths.subsystemVendor) ?? pci.subsystemVendorId,
    names.get(paths.subsystem) ?? pci.subsystemDeviceId,
    nearestName(names, paths.programmingInterface) ?? `Unknown class (${pci.classId ?? ''})`,
  ];
}

/** node_exporter gives -1 or 0 for what a function lacks, and queries written for it expect those series. */
function addState(out: Sink, state: PciState, [segment, bus, device, func]: readonly string[]): void {
  const filledIn = {
    maxTransfersPerSecond: state.maxTransfersPerSecond ?? -1,
    maxLanes: state.maxLanes ?? -1,
    transfersPerSecond: state.transfersPerSecond ?? -1,
    lanes: state.lanes ?? -1,
    isD3coldAllowed: state.isD3coldAllowed ?? false,
    probesVirtualFunctions: state.probesVirtualFunctions ?? false,
    virtualFunctions: state.virtualFunctions ?? 0,
    maxVirtualFunctions: state.maxVirtualFunctions ?? 0,
    virtualFunctionVectors: state.virtualFunctionVectors ?? 0,
    numaNode: state.numaNode === -1 ? undefined : state.numaNode,
  };
  out.addFields(figures, filledIn, segment, bus, device, func);
  if (state.powerState === undefined) return;
  for (const name of POWER_STATES) out.add(powerState, name === state.powerState, segment, bus, device, func, name);
}
