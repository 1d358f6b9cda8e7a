import { sum } from '../../facts/sum.js';
import type { Fault, Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { parseNetFile } from './proc-net.js';
import { parseRows, splitFields } from '../parse/table.js';
import { decimal, hexadecimal } from '../parse/values.js';

const tableAttributes = attributes({ entries: ['nf_conntrack_count', decimal], limit: ['nf_conntrack_max', decimal] });

export function readConntrackTable(host: Host): FactsOf<typeof tableAttributes> {
  return tableAttributes.read(host, '/proc/sys/net/netfilter');
}

/** A row for each CPU. Kernels have added and reused columns, so they go by the names in the header. */
function parseStatistics(text: string, fault: Fault): Map<string, number> {
  const names = splitFields(text.slice(0, text.indexOf('\n') + 1));
  const parseRow = (fields: string[]): number[] | undefined => {
    const counts = fields.map(hexadecimal);
    return counts.length === names.length && counts.every((count) => count !== undefined) ? counts : undefined;
  };
  const rows = parseRows(text, fault, parseRow, { headerLines: 1 });
  if (rows.length === 0) return new Map();
  return new Map(names.map((name, column) => [name, sum(rows, (row) => row[column])]));
}

/** Events since boot, summed over the CPUs, by the kernel's names for them. */
export function readConntrackEvents(host: Host): ReadonlyMap<string, number> | undefined {
  return parseNetFile(host, 'stat/nf_conntrack', parseStatistics);
}
