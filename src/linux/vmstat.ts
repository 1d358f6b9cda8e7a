import type { Host } from '../host/host.js';
import { parseKeyValues } from './table.js';

export function readVmstat(host: Host): ReadonlyMap<string, number> {
  return host.parse('/proc/vmstat', parseKeyValues) ?? new Map();
}
