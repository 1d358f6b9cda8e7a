// /proc/net/stat: a file for each of the network's caches, with a row of hexadecimal counts for each CPU.
import type { Fault, Host } from '../../host/host.js';
import { parseRows, splitFields } from '../parse/table.js';
import { hexadecimal } from '../parse/values.js';
import { netFilePath, parseNetFile } from './proc-net.js';

export interface CacheStatistics {
  /** Kernels have added and reused columns, so they go by the names in the header. */
  readonly names: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

function parseStatistics(text: string, fault: Fault): CacheStatistics {
  const names = splitFields(text.slice(0, text.indexOf('\n') + 1));
  const parseRow = (fields: string[]): number[] | undefined => {
    const counts = fields.map(hexadecimal);
    return counts.length === names.length && counts.every((count) => count !== undefined) ? counts : undefined;
  };
  return { names, rows: parseRows(text, fault, parseRow, { headerLines: 1 }) };
}

export function listNetworkCaches(host: Host): string[] {
  return host.list(netFilePath(host, 'stat'));
}

export function readCacheStatistics(host: Host, cache: string): CacheStatistics {
  return parseNetFile(host, `stat/${cache}`, parseStatistics) ?? { names: [], rows: [] };
}
