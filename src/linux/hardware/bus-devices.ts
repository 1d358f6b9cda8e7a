// The devices of each bus, before they are joined into a tree.
import type { Device, DeviceType } from '../../facts/device.js';
import type { Host } from '../../host/host.js';
import { readText, attributes, listNumbered } from '../parse/attributes.js';
import { findIdsFile, lookUpNames, nearestName } from './hardware-ids.js';
import { readLinkName } from '../parse/inventory-text.js';
import { pciNamePaths, readPciFunctions } from './pci.js';
import { hexadecimal, nonEmpty } from '../parse/values.js';

export interface BusDevice extends Device {
  /** Its link in sysfs. */
  readonly folder: string;
}

/** By the start of a class code, the most specific first. */
type TypesByClass = readonly (readonly [prefix: string, type: DeviceType])[];

const PCI_TYPES: TypesByClass = [
  ['01', 'diskctlr'],
  ['02', 'netif'],
  ['03', 'framebuffer'],
  ['0401', 'audio'],
  ['0403', 'audio'],
  ['06', 'bridge'],
  ['0700', 'serial'],
  ['0c04', 'diskctlr'],
  ['0c', 'ctlr'],
];

const USB_TYPES: TypesByClass = [
  ['01', 'audio'],
  ['0202', 'serial'],
  ['02', 'netif'],
  ['030101', 'keyboard'],
  ['030102', 'pointer'],
  ['07', 'printer'],
  ['08', 'diskctlr'],
  ['09', 'bus'],
];

/** By peripheral device type. */
const SCSI_TYPES: Readonly<Record<string, DeviceType>> = {
  0: 'diskdrive',
  1: 'tapedrive',
  2: 'printer',
  5: 'cdrom',
  12: 'ctlr',
  14: 'diskdrive',
  20: 'diskdrive',
};

/** By device id. No host has a file with these names. */
const VIRTIO_KINDS: Readonly<Record<number, readonly [name: string, type: DeviceType]>> = {
  1: ['network', 'netif'],
  2: ['block', 'diskdrive'],
  3: ['console', 'serial'],
  4: ['entropy source', 'generic'],
  5: ['memory balloon', 'generic'],
  8: ['SCSI host', 'diskctlr'],
  9: ['9P transport', 'generic'],
  16: ['GPU', 'framebuffer'],
  18: ['input', 'generic'],
  19: ['socket', 'generic'],
  24: ['memory', 'generic'],
  25: ['sound', 'audio'],
  26: ['file system', 'generic'],
};

/** These wait for the device's lock, which is held while it is reset. */
const usbStrings = attributes({
  vendor: ['manufacturer', nonEmpty],
  model: ['product', nonEmpty],
  serial: ['serial', nonEmpty],
});

function typeOf(types: TypesByClass, classCode = ''): DeviceType {
  return types.find(([prefix]) => classCode.startsWith(prefix))?.[1] ?? 'generic';
}

export async function readPciDevices(host: Host): Promise<BusDevice[]> {
  const functions = (await readPciFunctions(host)).map((pci) => ({ pci, paths: pciNamePaths(pci) }));
  const wanted = functions.flatMap(({ paths }) => [paths.device, paths.class]);
  const names = await lookUpNames(host, findIdsFile(host, 'pci.ids'), wanted);
  return functions.map(({ pci, paths }) => ({
    name: pci.address,
    folder: pci.folder,
    bus: 'pci',
    type: typeOf(PCI_TYPES, pci.classId),
    className: nearestName(names, paths.class),
    vendorId: pci.vendorId,
    productId: pci.deviceId,
    vendor: names.get(paths.vendor),
    model: names.get(paths.device),
    revision: pci.revision,
  }));
}

/** The kernel binds drivers to a USB device's interfaces, so its kind and drivers are theirs. */
export async function readUsbDevices(host: Host): Promise<BusDevice[]> {
  const devices: (BusDevice & { readonly namePath: string; readonly classPath: string })[] = [];
  for (const name of host.list('/sys/bus/usb/devices').filter((entry) => !entry.includes(':'))) {
    const folder = `/sys/bus/usb/devices/${name}`;
    const [vendorId, productId, revision] = ['idVendor', 'idProduct', 'bcdDevice'].map((file) =>
      readText(host, `${folder}/${file}`),
    );
    if (vendorId === undefined) continue;
    const interfaces = host.list(folder).filter((entry) => /:\d+\.\d+$/.test(entry));
    const drivers = new Set(interfaces.flatMap((entry) => readLinkName(host, `${folder}/${entry}/driver`) ?? []));
    const classCode = ['Class', 'SubClass', 'Protocol']
      .map((part) => readText(host, `${folder}/${interfaces[0] ?? ''}/bInterface${part}`))
      .join('');
    devices.push({
      name,
      folder,
      bus: 'usb',
      type: typeOf(USB_TYPES, classCode),
      driver: nonEmpty([...drivers].join()),
      vendorId,
      productId,
      revision,
      ...(await usbStrings.readSlow(host, folder)),
      namePath: `${vendorId}/${productId ?? ''}`,
      classPath: `C ${classCode.slice(0, 2)}`,
    });
  }
  const wanted = devices.flatMap(({ namePath, classPath }) => [namePath, classPath]);
  const names = await lookUpNames(host, findIdsFile(host, 'usb.ids'), wanted);
  return devices.map(({ namePath, classPath, ...device }) => ({
    ...device,
    className: names.get(classPath),
    vendor: names.get(device.vendorId ?? '') ?? device.vendor,
    model: names.get(namePath) ?? device.model,
  }));
}

/** Logical units only: the hosts and targets above them are the kernel's own bookkeeping. */
export async function readScsiDevices(host: Host): Promise<BusDevice[]> {
  const devices: BusDevice[] = [];
  for (const name of host.list('/sys/bus/scsi/devices').filter((entry) => /^\d+(:\d+){3}$/.test(entry))) {
    const folder = `/sys/bus/scsi/devices/${name}`;
    const [code = '', vendor, model, revision] = ['type', 'vendor', 'model', 'rev'].map((file) =>
      readText(host, `${folder}/${file}`),
    );
    // The page with the serial number starts with a header of four bytes.
    const serial = nonEmpty(host.readBytes(`${folder}/vpd_pg80`)?.toString('latin1', 4).replaceAll('\0', '').trim());
    devices.push({ name, folder, bus: 'scsi', type: SCSI_TYPES[code] ?? 'generic', vendor, model, revision, serial });
    await host.pause();
  }
  return devices;
}

export function readNvmeDevices(host: Host): BusDevice[] {
  return listNumbered(host, '/sys/class/nvme', 'nvme').map(({ name, path: folder }) => {
    const [model, revision, serial] = ['model', 'firmware_rev', 'serial'].map((file) =>
      readText(host, `${folder}/${file}`),
    );
    return { name, folder, bus: 'nvme', type: 'diskdrive', model, revision, serial };
  });
}

export function readVirtioDevices(host: Host): BusDevice[] {
  return listNumbered(host, '/sys/bus/virtio/devices', 'virtio').map(({ name, path: folder }) => {
    const [vendorId, productId] = ['vendor', 'device'].map((file) => readText(host, `${folder}/${file}`)?.slice(2));
    const [className, type = 'generic'] = VIRTIO_KINDS[hexadecimal(productId) ?? 0] ?? [];
    return { name, folder, bus: 'virtio', type, className, vendorId, productId };
  });
}
