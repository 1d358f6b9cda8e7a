import type { Host } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';
import { parseNetFile } from './proc-net.js';
import { rowParser } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface SocketCounts {
  /** TCP, UDP6 and so on, or `sockets` for the total. */
  readonly protocol: string;
  readonly counts: ReadonlyMap<string, number>;
  /** The count `mem`, which is in pages, as bytes. */
  readonly memoryBytes: number | undefined;
}

/** Lines such as `TCP: inuse 4 orphan 0 tw 4 alloc 17 mem 1`. */
function parseSocketCounts([title = '', ...pairs]: readonly string[]): SocketCounts | undefined {
  const counts = new Map<string, number>();
  for (let index = 0; index < pairs.length; index += 2) {
    const value = decimal(pairs[index + 1]);
    if (value === undefined) return undefined;
    counts.set(pairs[index] ?? '', value);
  }
  const pages = counts.get('mem');
  const memoryBytes = pages === undefined ? undefined : pages * pageSizeBytes();
  return title.endsWith(':') ? { protocol: title.slice(0, -1), counts, memoryBytes } : undefined;
}

const parseSockstat = rowParser(parseSocketCounts);

function readBothFamilies(host: Host): SocketCounts[] {
  return (parseNetFile(host, 'sockstat', parseSockstat) ?? []).concat(
    parseNetFile(host, 'sockstat6', parseSockstat) ?? [],
  );
}

export function readSocketCounts(host: Host): readonly SocketCounts[] {
  return host.shared(readBothFamilies);
}
