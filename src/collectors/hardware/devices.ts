import { switchFlag } from '../../config/flag.js';
import type { Device } from '../../facts/device.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MAX_DEVICES = 2048;

const info = gauge('sysinfo_device_info', `Each PCI, USB, SCSI, NVMe and virtio device, up to ${MAX_DEVICES}.`, [
  'name',
  'parent',
  'bus',
  'type',
  'class',
  'driver',
  'vendor_id',
  'product_id',
  'vendor',
  'model',
  'revision',
  'serial',
]);
const providesInfo = gauge('sysinfo_device_provides_info', 'The device behind each disk and network interface.', [
  'name',
  'device',
]);
const busInfo = gauge('sysinfo_bus_info', 'Each kind of bus that has a device on it.', ['bus']);

const serialsFlag = switchFlag('collector.devices.serials', 'Add the serial numbers of devices.');

export const devices = defineCollector({
  name: 'devices',
  summary: 'The tree of PCI, USB, SCSI, NVMe and virtio devices, with names and drivers.',
  optIn: true,
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [info, providesInfo, busInfo],
  flags: [serialsFlag],
  create: (settings) => async (host, out) => {
    const { readBusTypes, readDevices } = await import('../../linux/hardware/devices.js');
    for (const bus of readBusTypes(host)) out.addInfo(busInfo, { bus });
    addDevices(out, await readDevices(host), { withSerials: settings.get(serialsFlag) });
  },
});

export function addDevices(out: Sink, tree: readonly Device[], { withSerials = false } = {}): void {
  for (const device of capped(out, tree, MAX_DEVICES)) {
    const { name, parent, bus, type, className, driver, vendorId, productId, vendor, model, revision } = device;
    const ids = { vendor_id: vendorId, product_id: productId, serial: withSerials ? device.serial : undefined };
    out.addInfo(info, { name, parent, bus, type, class: className, driver, vendor, model, revision, ...ids });
    for (const provided of device.provides ?? []) out.addInfo(providesInfo, { name, device: provided });
  }
}
