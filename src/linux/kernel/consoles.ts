import type { Host } from '../../host/host.js';
import { readAttribute } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';

export interface KernelConsole {
  readonly device: string;
  /** The one behind /dev/console. */
  readonly isPrimary: boolean;
}

export function readConsoles(host: Host): KernelConsole[] {
  const devices = readAttribute(host, '/sys/class/tty/console/active', splitFields) ?? [];
  return devices.map((device, index) => ({ device, isPrimary: index === devices.length - 1 }));
}
