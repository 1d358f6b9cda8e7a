// The board: its identity, firmware, buses and sensors.
import { folder, lines, link, type Tree } from '../tree.js';

const efiVariable = (name: string, ...value: Buffer[]): Tree => ({
  [`/sys/firmware/efi/efivars/${name}-8be4df61-93ca-11d2-aa0d-00e098032b8c`]: Buffer.concat([
    Buffer.of(6, 0, 0, 0),
    ...value,
  ]),
});

/** A device in its place under /sys/devices, and the link to it from `listing`, such as `bus/pci/devices`. */
function device(listing: string, path: string, files: Tree): Tree {
  const entry = `${listing}/${path.split('/').at(-1)}`;
  return {
    ...folder(`/sys/devices/${path}`, files),
    [`/sys/${entry}`]: link(`${'../'.repeat(listing.split('/').length)}devices/${path}`),
  };
}

export const HARDWARE: Tree = {
  ...folder('/sys/class/dmi/id', {
    sys_vendor: 'Acme Systems',
    product_name: 'Rackmaster 210',
    product_serial: 'RM210-4711',
    board_vendor: 'Acme Systems',
    board_name: 'RM-2S',
    bios_vendor: 'Acme Firmware',
    bios_version: '2.14.1',
    bios_date: '03/18/2024',
  }),
  ...efiVariable('SecureBoot', Buffer.of(1)),
  ...efiVariable('BootCurrent', Buffer.of(2, 0)),
  ...efiVariable(
    'Boot0002',
    Buffer.of(1, 0, 0, 0, 4, 0),
    Buffer.from('debian\0', 'utf16le'),
    Buffer.of(0x7f, 0xff, 4, 0),
  ),

  ...device('bus/pci/devices', 'pci0000:00/0000:00:1c.0', { class: '0x060400', vendor: '0x8086', device: '0xa190' }),
  ...device('bus/pci/devices', 'pci0000:00/0000:00:1c.0/0000:01:00.0', {
    class: '0x020000',
    vendor: '0x8086',
    device: '0x1572',
    subsystem_vendor: '0x8086',
    subsystem_device: '0x0007',
    revision: '0x02',
    numa_node: 1,
    power_state: 'D0',
    max_link_speed: '8.0 GT/s PCIe',
    max_link_width: 8,
    current_link_speed: '8.0 GT/s PCIe',
    current_link_width: 4,
    driver: link('../../../../bus/pci/drivers/i40e'),
  }),
  '/usr/share/misc/pci.ids': lines(
    '8086  Intel Corporation',
    '\t1572  Ten-gigabit Ethernet controller',
    '\t\t8086 0007  Adapter with two ports',
    'C 02  Network controller',
    '\t00  Ethernet controller',
  ),
  ...device('bus/usb/devices', 'pci0000:00/0000:00:14.0/usb1/1-2', {
    idVendor: '1d6b',
    idProduct: '0104',
    bcdDevice: '0100',
    manufacturer: 'Acme Systems',
    product: 'Remote Keyboard',
    ...folder('1-2:1.0', { bInterfaceClass: '03', bInterfaceSubClass: '01', bInterfaceProtocol: '01' }),
  }),
  ...device('bus/scsi/devices', 'pci0000:00/0000:00:17.0/host0/target0:0:0/0:0:0:0', {
    type: 0,
    vendor: 'ATA     ',
    model: 'Spinner 500     ',
    rev: '1.4 ',
    vpd_pg80: Buffer.from('\x00\x80\x00\x06SN-sda', 'latin1'),
  }),
  ...folder('/sys/class/drm/card0-VGA-1', {
    status: 'connected',
    enabled: 'enabled',
    modes: lines('1024x768', '800x600'),
  }),

  ...device('class/hwmon', 'platform/coretemp.0/hwmon/hwmon0', {
    device: link('../..'),
    name: 'coretemp',
    temp1_label: 'Package id 0',
    temp1_input: 54_000,
    temp1_max: 84_000,
    temp1_crit: 94_000,
    temp1_crit_alarm: 0,
  }),
  ...device('class/hwmon', 'platform/nct6775.656/hwmon/hwmon1', {
    device: link('../..'),
    name: 'nct6779',
    fan1_input: 4200,
    fan1_min: 600,
    in0_input: 1792,
    power1_average: 145_000_000,
  }),
  ...folder('/sys/class/thermal', {
    'thermal_zone0/type': 'x86_pkg_temp',
    'thermal_zone0/temp': 54_000,
    'cooling_device0/type': 'Processor',
    'cooling_device0/cur_state': 1,
    'cooling_device0/max_state': 10,
  }),
  ...folder('/sys/class/powercap/intel-rapl:0', { name: 'package-0', energy_uj: 81_234_567_890 }),
  ...folder('/sys/class/power_supply/ups', {
    type: 'UPS',
    status: 'Full',
    online: 1,
    capacity: 98,
    voltage_now: 27_200_000,
  }),
  ...folder('/sys/class/watchdog/watchdog0', { identity: 'iTCO_wdt', state: 'active', timeout: 30, timeleft: 22 }),
};
