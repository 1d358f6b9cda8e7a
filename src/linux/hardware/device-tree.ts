// The firmware's description of machines without SMBIOS: most ARM and RISC-V boards, and POWER.
import type { Host } from '../../host/host.js';

export const DEVICE_TREE = '/sys/firmware/devicetree/base';

/** A property holds a list of strings, each ended by a zero byte. */
export function readDeviceTreeStrings(host: Host, property: string): string[] {
  return (host.read(`${DEVICE_TREE}/${property}`) ?? '').split('\0').filter((text) => text !== '');
}
