import type { Fault, Host } from '../../host/host.js';
import { parseRows } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface FreeBlocks {
  readonly node: number;
  readonly zone: string;
  /** At index n, the free blocks of 2^n pages. */
  readonly countsByOrder: readonly number[];
}

function parseBuddyinfo(text: string, fault: Fault): FreeBlocks[] {
  return parseRows(text, fault, ([, nodeField, , zone, ...fields]) => {
    const node = decimal(nodeField?.replace(/,$/, ''));
    const countsByOrder = fields.map(decimal);
    if (node === undefined || zone === undefined || fields.length === 0) return undefined;
    return countsByOrder.every((count) => count !== undefined) ? { node, zone, countsByOrder } : undefined;
  });
}

export function readFreeBlocks(host: Host): readonly FreeBlocks[] {
  return host.parse('/proc/buddyinfo', parseBuddyinfo) ?? [];
}
