export const DEVICE_TYPES = [
  'cpu',
  'memory',
  'diskdrive',
  'diskctlr',
  'tapedrive',
  'cdrom',
  'netif',
  'bus',
  'bridge',
  'ctlr',
  'framebuffer',
  'monitor',
  'keyboard',
  'pointer',
  'serial',
  'audio',
  'printer',
  'generic',
] as const;

export type DeviceType = (typeof DEVICE_TYPES)[number];

const TYPE_LABELS = new Map([
  ['cdrom', 'optical drive'],
  ['cpu', 'processor'],
  ['ctlr', 'controller'],
  ['diskctlr', 'disk controller'],
  ['diskdrive', 'disk'],
  ['framebuffer', 'graphics'],
  ['generic', 'device'],
  ['netif', 'network'],
  ['tapedrive', 'tape drive'],
]);

export function typeLabel(type: string | undefined): string | undefined {
  return TYPE_LABELS.get(type ?? '') ?? type;
}

/** One node of the tree of devices. From `await readDevices(host)` in linux/hardware/devices.ts. */
export interface Device {
  /** Unique on the host: `0000:00:1f.2`, `1-1.4`, `0:0:0:0`, `nvme0`, `virtio1`. */
  readonly name: string;
  /** The name of the nearest device above it. */
  readonly parent?: string;
  /** pci, usb, scsi, nvme or virtio. */
  readonly bus?: string;
  readonly type: DeviceType;
  /** What its bus calls this kind of device, such as `Ethernet controller`. */
  readonly className?: string;
  readonly driver?: string;
  /** Four hexadecimal digits. */
  readonly vendorId?: string;
  readonly productId?: string;
  readonly vendor?: string;
  readonly model?: string;
  readonly revision?: string;
  readonly serial?: string;
  /** The block devices and network interfaces that it provides: `sda`, `eth0`. */
  readonly provides?: readonly string[];
}

/** A slot with a module in it. From `readMemoryModules(host)` in linux/memory/memory-modules.ts. */
export interface MemoryModule {
  /** The slot's name. With `bank`, unique on the host. */
  readonly locator: string;
  readonly bank?: string;
  readonly sizeBytes?: number;
  /** Such as DDR4. */
  readonly type?: string;
  /** Such as DIMM. */
  readonly formFactor?: string;
  /** As it is configured to run, else as it is rated. */
  readonly transfersPerSecond?: number;
  readonly maker?: string;
  readonly partNumber?: string;
  readonly serial?: string;
}

/** From `await readDisplayConnectors(host)` in linux/hardware/drm-connectors.ts. */
export interface DisplayConnector {
  /** `card0` */
  readonly card: string;
  /** `HDMI-A-1` */
  readonly name: string;
  /** connected, disconnected or unknown. */
  readonly status?: string;
  readonly isEnabled?: boolean;
  /** The display's preferred mode, such as `1920x1080`. */
  readonly mode?: string;
}
