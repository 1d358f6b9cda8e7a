import type { Device } from '../../facts/device.js';
import { groupBy } from '../../facts/group-by.js';
import type { Host } from '../../host/host.js';
import { readNvmeDevices, readPciDevices, readScsiDevices, readUsbDevices, readVirtioDevices } from './bus-devices.js';
import { readLinkName } from '../parse/inventory-text.js';

/** The entries of /sys/bus that are hardware. The kernel also files CPUs, clocks and work queues there. */
const HARDWARE_BUSES = new Set(
  'acpi amba ccw cxl firewire hid i2c i3c isa mmc nd pci platform pnp scsi sdio serio spi thunderbolt usb vio virtio vmbus xen'.split(
    ' ',
  ),
);

/** The kinds of bus that have a device on them. */
export function readBusTypes(host: Host): string[] {
  return host
    .list('/sys/bus')
    .filter((bus) => HARDWARE_BUSES.has(bus) && host.list(`/sys/bus/${bus}/devices`).length > 0);
}

/** The PCI, USB, SCSI, NVMe and virtio devices. Under /sys/devices, each lies in the folder of its parent. */
export async function readDevices(host: Host): Promise<Device[]> {
  const byPath = new Map<string, Device>();
  for (const read of [readPciDevices, readUsbDevices, readScsiDevices, readNvmeDevices, readVirtioDevices]) {
    for (const { folder, ...device } of await read(host)) {
      const path = host.resolveSysPath(folder);
      const driver = device.driver ?? readLinkName(host, `${folder}/driver`);
      if (path !== undefined) byPath.set(path, { ...device, driver });
      await host.pause();
    }
  }
  const deviceAbove = (path: string): Device | undefined => {
    const folder = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    return folder === '' ? undefined : (byPath.get(folder) ?? deviceAbove(folder));
  };
  const provided = groupBy(await readProvided(host), ({ path }) => deviceAbove(path));
  return [...byPath].map(([path, device]) => ({
    ...device,
    parent: deviceAbove(path)?.name,
    provides: provided.get(device)?.map(({ name }) => name),
  }));
}

async function readProvided(host: Host): Promise<{ name: string; path: string }[]> {
  const provided = [];
  for (const folder of ['/sys/block', '/sys/class/net']) {
    for (const entry of host.list(folder)) {
      // With native multipath, a controller has only a hidden path such as nvme0c1n1 to the disk nvme0n1.
      const name = entry.replace(/^(nvme\d+)c\d+/, '$1');
      provided.push({ name, path: host.resolveSysPath(`${folder}/${entry}`) ?? '' });
      await host.pause();
    }
  }
  return provided;
}
