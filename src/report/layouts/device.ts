import { groupBy } from '../../facts/group-by.js';
import {
  acronym,
  amount,
  choice,
  commas,
  frequency,
  keyword,
  loose,
  oneOrZero,
  size,
  text,
  yesOrNo,
} from '../codecs.js';
import { at, described, details, many, one, required, shape, type ClassLayout } from '../layout.js';
import type { CacheFacts, CpuFacts, DeviceAddress, DeviceFacts, DiskFacts } from '../model.js';

const cpu = shape<CpuFacts>(
  {
    vendor: at(3, text),
    model: at(4, text),
    architecture: at(5, text),
    architectureVersion: at(6, text),
    bits: at(8, loose(amount)),
    clockHertz: at(9, frequency),
    hasFpu: at(26, oneOrZero),
    stepping: at(27, text),
    number: at(29, amount),
    family: at(30, text),
    microcode: at(31, text),
  },
  { width: 28 },
);

const cache = shape<CacheFacts>(
  {
    name: at(3, text),
    sizeBytes: at(4, size),
    ways: at(5, loose(amount)),
    lines: at(6, loose(amount)),
    lineBytes: at(7, loose(amount)),
    isEnabled: at(10, oneOrZero),
    type: at(11, choice({ instruction: '1', data: '2', unified: '3' })),
    level: at(12, amount),
    sets: at(20, amount),
    instances: at(21, amount),
  },
  { width: 19 },
);

const disk = shape<DiskFacts>({
  kind: at(3, text),
  logicalSectorBytes: at(4, amount),
  physicalSectorBytes: at(5, amount),
  scheduler: at(6, text),
  partitionTable: at(7, text),
  isRotational: at(8, yesOrNo),
  isRemovable: at(9, yesOrNo),
  isReadOnly: at(10, yesOrNo),
  unallocatedBytes: at(11, amount),
  backingDevices: at(12, commas),
  deviceNumber: at(13, text),
  raidLevel: at(14, text),
  raidState: at(15, text),
  missingMembers: at(16, amount),
});

const memoryModule = shape<NonNullable<DeviceFacts['module']>>({
  locator: required(3, text),
  bank: at(4, text),
  type: at(5, text),
  formFactor: at(6, text),
  transfersPerSecond: at(7, amount),
});

const address = shape<DeviceAddress>(
  {
    address: at(4, text),
    hostName: at(5, text),
    network: at(6, text),
    macAddress: at(8, text),
    netmask: at(12, text),
    broadcast: at(13, text),
  },
  { width: 14 },
);

export const device: ClassLayout = {
  head: 'name',
  keyed: 'desc',
  names: ['name', 'alias'],
  shape: shape<DeviceFacts>(
    {
      name: required(2, text),
      alias: at(3, text),
      parent: at(4, text),
      files: at(5, commas),
      type: at(6, keyword),
      className: at(7, text),
      model: at(8, text),
      bus: at(15, acronym),
      vendor: at(17, text),
      serial: at(18, text),
      revision: at(19, text),
      partNumber: at(21, text),
      capacityBytes: at(24, loose(size)),
      speed: at(25, text),
      cpu: one('cpuinfo', cpu),
      caches: many('cacheinfo', cache),
      disk: one('blockinfo', disk),
      module: one('moduleinfo', memoryModule),
      addresses: many('desc', address, 'internet'),
      driver: described('Driver', text),
      vendorId: described('Vendor ID', text),
      productId: described('Product ID', text),
      provides: described('Provides', commas),
      details,
    },
    {
      width: 29,
      derive(all) {
        const children = groupBy(all, ({ parent }) => parent);
        const nextSiblings = new Map(
          [...children.values()].flatMap((siblings) => siblings.map((each, index) => [each, siblings[index + 1]])),
        );
        // Taken once, or many devices of one name would each list all their children.
        const takeChildren = (name: string): string[] => {
          const names = children.get(name)?.map((child) => child.name) ?? [];
          children.delete(name);
          return names;
        };
        return (each) => ({
          ...placeOnBus(each),
          22: nextSiblings.get(each)?.name,
          23: commas.write(takeChildren(each.name)),
        });
      },
    },
  ),
  totals(all: readonly DeviceFacts[]) {
    const totalBytes = all
      .filter((each) => each.type === 'diskdrive' && (each.disk?.kind ?? 'disk') === 'disk')
      .reduce((sum, { capacityBytes = 0 }) => sum + capacityBytes, 0);
    return totalBytes > 0 ? [['totaldisk', '', size.write(totalBytes)]] : [];
  },
};

const BUS_LABELS = new Map([
  ['pci', 'Peripheral Component Interconnect'],
  ['usb', 'Universal Serial Bus'],
  ['scsi', 'Small Computer System Interface'],
  ['nvme', 'NVM Express'],
  ['virtio', 'Virtual I/O'],
]);

/** The unit, class label, identifier, bus, device number and port, as far as Linux's name for the device has them. */
function placeOnBus({ name, bus = '', vendorId, productId }: DeviceFacts): Record<number, string | number | undefined> {
  const pci = bus === 'pci' ? /^[\da-f]+:([\da-f]{2}):([\da-f]{2})\.(\d)$/.exec(name) : null;
  const scsi = bus === 'scsi' ? /^\d+:(\d+):(\d+):(\d+)$/.exec(name) : null;
  const usb = bus === 'usb' ? /^(\d+)-([\d.]+)$/.exec(name) : null;
  const [busNumber, deviceNumber, unit] = pci?.slice(1).map((hex) => parseInt(hex, 16)) ?? scsi?.slice(1) ?? [usb?.[1]];
  return {
    10: unit ?? /^[a-z-]+(\d+)$/.exec(name)?.[1],
    16: BUS_LABELS.get(bus),
    20: vendorId && productId && `${vendorId}:${productId}`,
    26: busNumber,
    27: deviceNumber,
    28: usb?.[2],
  };
}
