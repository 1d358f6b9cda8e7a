import { sum } from '../../facts/sum.js';
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal } from '../parse/values.js';
import { readCacheStatistics } from './cache-statistics.js';

const tableAttributes = attributes({ entries: ['nf_conntrack_count', decimal], limit: ['nf_conntrack_max', decimal] });

export function readConntrackTable(host: Host): FactsOf<typeof tableAttributes> {
  return tableAttributes.read(host, '/proc/sys/net/netfilter');
}

/** Events since boot, summed over the CPUs, by the kernel's names for them. */
export function readConntrackEvents(host: Host): ReadonlyMap<string, number> | undefined {
  const { names, rows } = readCacheStatistics(host, 'nf_conntrack');
  return rows.length === 0 ? undefined : new Map(names.map((name, column) => [name, sum(rows, (row) => row[column])]));
}
