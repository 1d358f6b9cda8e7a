import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { devices } from '../../../src/collectors/hardware/devices.js';
import { displays } from '../../../src/collectors/hardware/displays.js';
import { pcidevice } from '../../../src/collectors/hardware/pcidevice.js';
import { readDevices } from '../../../src/linux/hardware/devices.js';
import { collect, only } from '../../support/collect.js';
import { fakeHost, folder, lines, link, tempFile, type Tree } from '../../support/fake-host.js';

/** A device's folder, and the link to it from `index`. */
function device(index: string, path: string, files: Tree = { uevent: '' }): Tree {
  const real = `/sys/devices/pci0000:00/${path}`;
  return { ...folder(real, files), [`${index}/${posix.basename(path)}`]: link(posix.relative(index, real)) };
}

function pci(path: string, classId: string, files: Tree = {}): Tree {
  const ids = { vendor: '0x8086', device: '0x1521', subsystem_vendor: '0x1028', subsystem_device: '0x00a3' };
  return device('/sys/bus/pci/devices', path, { class: classId, revision: '0x01', ...ids, ...files });
}

const driver = (name: string) => link(`../drivers/${name}`);
const PCI_IDS = lines(
  '# 8086  a comment',
  '1028  Dell',
  '\t1521  Not this one',
  '8086  Intel',
  '\t1520  Nor this',
  '\t\t1028 00a3  Nor this card',
  '# a comment  between entries',
  '\t1521  I350',
  '\t\t1028 00a3  Quad port',
  '8087  Another',
  '\t1521  Nor that',
  'C 02  Network controller',
  '\t00  Ethernet controller',
  'C 06  Bridge',
);
const NETWORK_CARD = {
  ...pci('0000:00:01.0', '0x060400', { current_link_speed: 'Unknown', numa_node: -1 }),
  ...pci('0000:00:01.0/0000:01:00.0', '0x020000', {
    driver: driver('igb'),
    current_link_speed: '2.5 GT/s PCIe',
    max_link_speed: '8 GT/s',
    power_state: 'D3hot',
    numa_node: 1,
  }),
  ...device('/sys/class/net', '0000:00:01.0/0000:01:00.0/net/eth0'),
  '/sys/bus/pci/devices/0000:09:00.0': link('gone'),
};

test('names PCI devices from pci.ids, and joins them to their bridges and interfaces', async () => {
  const tree = {
    ...NETWORK_CARD,
    '/usr/share/hwdata/pci.ids': PCI_IDS,
    '/sys/bus/usb/devices/': '',
    '/sys/bus/cpu/devices/cpu0/': '',
  };
  const { series, errorCount } = await collect(devices, tree, ['--collector.devices']);
  expect(series).toEqual({
    'sysinfo_bus_info{bus="pci"}': 1,
    'sysinfo_device_info{bus="pci",class="Bridge",model="I350",name="0000:00:01.0",product_id="1521",revision="01",type="bridge",vendor="Intel",vendor_id="8086"}': 1,
    'sysinfo_device_info{bus="pci",class="Ethernet controller",driver="igb",model="I350",name="0000:01:00.0",parent="0000:00:01.0",product_id="1521",revision="01",type="netif",vendor="Intel",vendor_id="8086"}': 1,
    'sysinfo_device_provides_info{device="eth0",name="0000:01:00.0"}': 1,
  });
  expect(errorCount).toBe(0);
});

const STICK = '0000:00:14.0/usb1/1-2';
const DISKS = {
  ...pci('0000:00:14.0', '0x0c0330'),
  ...device('/sys/bus/usb/devices', '0000:00:14.0/usb1', {
    idVendor: '1d6b',
    idProduct: '0002',
    '1-0:1.0/bInterfaceClass': '09',
  }),
  ...device('/sys/bus/usb/devices', STICK, {
    idVendor: '0781',
    idProduct: '5581',
    manufacturer: ' USB',
    product: 'Ultra',
    serial: 'S1',
    driver: driver('usb'),
  }),
  ...device('/sys/bus/usb/devices', `${STICK}/1-2:1.0`, { bInterfaceClass: '08', driver: driver('usb-storage') }),
  ...device('/sys/bus/scsi/devices', `${STICK}/1-2:1.0/host0`),
  ...device('/sys/bus/scsi/devices', `${STICK}/1-2:1.0/host0/target0:0:0/0:0:0:0`, {
    type: 0,
    vendor: 'SanDisk ',
    driver: driver('sd'),
    vpd_pg80: Buffer.from('\x00\x80\x00\x04  S2', 'latin1'),
  }),
  ...device('/sys/block', `${STICK}/1-2:1.0/host0/target0:0:0/0:0:0:0/block/sda`),
  ...pci('0000:00:1d.0', '0x010802'),
  ...device('/sys/class/nvme', '0000:00:1d.0/nvme/nvme0', { model: 'Fast 1TB  ', firmware_rev: '1B', serial: 'S3' }),
  ...device('/sys/block', '0000:00:1d.0/nvme/nvme0/nvme0c0n1'),
  ...device('/sys/bus/virtio/devices', '0000:00:1d.0/virtio0', { vendor: '0x1af4', device: '0x0010' }),
  '/usr/share/misc/usb.ids': lines('0781  SanDisk Corp.', 'C 08  Mass Storage'),
};

test('builds one tree across the buses', async () => {
  const tree = await readDevices(fakeHost(DISKS).host);
  expect(tree.filter(({ bus }) => bus !== 'pci')).toMatchObject([
    {
      name: '1-2',
      parent: 'usb1',
      driver: 'usb-storage',
      className: 'Mass Storage',
      vendor: 'SanDisk Corp.',
      model: 'Ultra',
    },
    { name: 'usb1', parent: '0000:00:14.0', type: 'bus' },
    {
      name: '0:0:0:0',
      parent: '1-2',
      type: 'diskdrive',
      driver: 'sd',
      vendor: 'SanDisk',
      serial: 'S2',
      provides: ['sda'],
    },
    { name: 'nvme0', parent: '0000:00:1d.0', model: 'Fast 1TB', revision: '1B', provides: ['nvme0n1'] },
    { name: 'virtio0', parent: '0000:00:1d.0', type: 'framebuffer' },
  ]);
});

test('gives serial numbers only on request', async () => {
  const withSerial = async (...args: string[]) =>
    Object.keys(only((await collect(devices, DISKS, ['--collector.devices', ...args])).series, /serial=/));
  expect(await withSerial()).toHaveLength(0);
  expect(await withSerial('--collector.devices.serials')).toHaveLength(3);
});

test("pcidevice has node_exporter's series, with its -1 for an unknown link", async () => {
  const { series } = await collect(pcidevice, NETWORK_CARD, ['--collector.pcidevice']);
  const [bridge, card] = [
    'bus="00",device="01",function="0",segment="0000"',
    'bus="01",device="00",function="0",segment="0000"',
  ];
  expect(only(series, /transfers|numa|"D0"|"D3hot"/)).toEqual({
    [`node_pcidevice_current_link_transfers_per_second{${bridge}}`]: -1,
    [`node_pcidevice_max_link_transfers_per_second{${bridge}}`]: -1,
    [`node_pcidevice_current_link_transfers_per_second{${card}}`]: 2.5e9,
    [`node_pcidevice_max_link_transfers_per_second{${card}}`]: 8e9,
    [`node_pcidevice_numa_node{${card}}`]: 1,
    [`node_pcidevice_power_state{${card},state="D0"}`]: 0,
    [`node_pcidevice_power_state{${card},state="D3hot"}`]: 1,
  });
  expect(Object.keys(only(series, /_info/))).toEqual([
    expect.stringContaining('parent_bus="*"'),
    expect.stringContaining('parent_bus="00",parent_device="01",parent_function="0",parent_segment="0000"'),
  ]);
});

test('pcidevice takes names from the given file, and ids where that has none', async () => {
  const cardInfo = async (ids: string) => {
    const args = [
      '--collector.pcidevice',
      '--collector.pcidevice.names',
      `--collector.pcidevice.idsfile=${tempFile(ids)}`,
    ];
    return Object.keys(only((await collect(pcidevice, NETWORK_CARD, args)).series, /info\{bus="01"/)).join();
  };
  expect(await cardInfo(PCI_IDS)).toMatch(/"Ethernet controller".*"I350".*"Quad port".*"Dell".*"Intel"/);
  expect(await cardInfo('')).toMatch(/"Unknown class \(020000\)".*device_name="1521".*vendor_name="8086"/);
});

test('displays lists connectors with their preferred mode', async () => {
  const tree = {
    ...folder('/sys/class/drm/card0', { dev: '226:0' }),
    ...folder('/sys/class/drm/card0-HDMI-A-1', {
      status: 'connected',
      enabled: 'enabled',
      modes: '1920x1080\n1280x720',
    }),
    ...folder('/sys/class/drm/card0-DP-1', { status: 'disconnected', enabled: 'disabled', modes: '' }),
  };
  expect((await collect(displays, tree, ['--collector.displays'])).series).toEqual({
    'sysinfo_display_connector_info{card="card0",connector="DP-1",status="disconnected"}': 1,
    'sysinfo_display_connector_info{card="card0",connector="HDMI-A-1",mode="1920x1080",status="connected"}': 1,
    'sysinfo_display_connector_enabled{card="card0",connector="DP-1"}': 0,
    'sysinfo_display_connector_enabled{card="card0",connector="HDMI-A-1"}': 1,
  });
});
