import type { Platform } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { readDeviceTreeStrings } from '../hardware/device-tree.js';
import { readDmi } from '../hardware/dmi.js';
import { meaningful } from '../parse/inventory-text.js';

/** From SMBIOS, where a self-built machine has only its board's name, else from the device tree. */
export function readPlatform(host: Host): Platform {
  const dmi = host.shared(readDmi);
  const property = (name: string): string | undefined => meaningful(readDeviceTreeStrings(host, name)[0]);
  return {
    // The most specific entry of `compatible` comes first, as `manufacturer,model`.
    maker: meaningful(dmi?.system_vendor) ?? meaningful(dmi?.board_vendor) ?? property('compatible')?.split(',')[0],
    model: meaningful(dmi?.product_name) ?? meaningful(dmi?.board_name) ?? property('model'),
    serial:
      meaningful(dmi?.product_serial) ??
      meaningful(dmi?.board_serial) ??
      property('serial-number') ??
      property('system-id'),
  };
}
