// /proc/drbd of DRBD 8: each device is its minor number and a colon, followed by `key:value` words. DRBD 9 lists none.
import type { Fault, Host } from '../../host/host.js';
import { completeLines, splitFields } from '../parse/table.js';

export interface DrbdDevice {
  readonly name: string;
  /** By DRBD's own keys, such as `cs` for the state of the connection. */
  readonly fields: Map<string, string>;
}

function parseDrbd(text: string, fault: Fault): DrbdDevice[] {
  const devices: DrbdDevice[] = [];
  for (const word of completeLines(text, fault).flatMap(splitFields)) {
    const [key = '', value] = word.split(':');
    if (value === '' && /^\d+$/.test(key)) devices.push({ name: `drbd${key}`, fields: new Map() });
    else if (value !== undefined) devices.at(-1)?.fields.set(key, value);
  }
  return devices;
}

export function readDrbdDevices(host: Host): readonly DrbdDevice[] {
  return host.parse('/proc/drbd', parseDrbd) ?? [];
}
