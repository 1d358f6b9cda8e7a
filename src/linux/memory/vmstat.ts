import type { Host } from '../../host/host.js';
import { parseNamedNumber, rowParser, type NamedNumber } from '../parse/table.js';

const parseVmstat = rowParser(parseNamedNumber);

export function readVmstat(host: Host): readonly NamedNumber[] {
  return host.parse('/proc/vmstat', parseVmstat) ?? [];
}
