import type { Host } from '../../host/host.js';
import { portableMemory } from '../../host/portable.js';
import { rowParser } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface MemoryField {
  /** `Active(anon)` is spelled `Active_anon`. */
  readonly name: string;
  readonly value: number;
  /** False for the few fields that count pages. */
  readonly isBytes: boolean;
}

/** `Key:`, a number, and `kB` or nothing. */
export function parseMemoryField(fields: readonly string[]): MemoryField | undefined {
  const { 0: key = '', 1: amount, 2: unit } = fields;
  const value = decimal(amount);
  if (value === undefined || key.length < 2 || !key.endsWith(':') || (unit ?? 'kB') !== 'kB') return undefined;
  const name = key.endsWith('):') ? key.slice(0, -2).replace('(', '_') : key.slice(0, -1);
  return unit === undefined ? { name, value, isBytes: false } : { name, value: value * 1024, isBytes: true };
}

const parseMeminfo = rowParser(parseMemoryField);

export function readMeminfo(host: Host): readonly MemoryField[] {
  if (host.platform !== 'linux') return standInMeminfo(host);
  return host.parse('/proc/meminfo', parseMeminfo) ?? [];
}

/** Off Linux, from what Node.js knows. */
function standInMeminfo(host: Host): MemoryField[] {
  const memory = portableMemory();
  if (memory === undefined) return [];
  return [
    { name: 'MemTotal', value: memory.totalBytes, isBytes: true },
    // The figure of Windows includes the cache that it can drop.
    { name: host.platform === 'win32' ? 'MemAvailable' : 'MemFree', value: memory.freeBytes, isBytes: true },
  ];
}
