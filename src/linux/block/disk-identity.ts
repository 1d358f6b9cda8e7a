import type { Host } from '../../host/host.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../host/refresh.js';
import { readAttribute } from '../parse/attributes.js';
import { diskFolder, disksVersion } from './block-devices.js';
import type { DiskStats } from './diskstats.js';
import { readUdevProperties, type UdevProperties } from '../hardware/udev.js';
import { zeroOrOne } from '../parse/values.js';

export interface DiskIdentity {
  readonly udev: UdevProperties;
  readonly isRotational: boolean | undefined;
}

function newCache(): Map<string, DiskIdentity> {
  return new Map();
}

/** Gives a look-up for the devices of /proc/diskstats. Each is read on first use, and again when the disks change. */
export function diskIdentities(host: Host): (disk: DiskStats) => DiskIdentity {
  const cache = host.refreshed(newCache, TOPOLOGY_REFRESH_MILLIS, disksVersion(host));
  return ({ name = '', major = 0, minor = 0 }) => {
    const identity = cache.get(name) ?? {
      udev: readUdevProperties(host, `b${major}:${minor}`),
      isRotational: readAttribute(host, `${diskFolder(name)}/queue/rotational`, zeroOrOne),
    };
    cache.set(name, identity);
    return identity;
  };
}
