import type { Host } from '../../host/host.js';
import { readAttribute } from '../parse/attributes.js';
import { diskFolder, diskInventory } from './block-devices.js';
import type { DiskStats } from './diskstats.js';
import { readUdevProperties, type UdevProperties } from '../hardware/udev.js';
import { zeroOrOne } from '../parse/values.js';

export interface DiskIdentity {
  readonly udev: UdevProperties;
  readonly isRotational: boolean | undefined;
}

/** Of a device in /proc/diskstats. */
export function readDiskIdentity(host: Host, { name = '', major = 0, minor = 0 }: DiskStats): DiskIdentity {
  const read = (): DiskIdentity => ({
    udev: readUdevProperties(host, `b${major}:${minor}`),
    isRotational: readAttribute(host, `${diskFolder(name)}/queue/rotational`, zeroOrOne),
  });
  return diskInventory(host, read, `disk ${name}`);
}
