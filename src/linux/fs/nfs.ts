// /proc/net/rpc/nfs and /proc/net/rpc/nfsd.
import type { Fault, Host } from '../../host/host.js';
import {
  FIRST_V4_OPERATION,
  LATER_V4_CLIENT_PROCEDURES,
  LATER_V4_OPERATIONS,
  V2_PROCEDURES,
  V3_PROCEDURES,
  V40_OPERATIONS,
  V4_CLIENT_PROCEDURES,
} from './nfs-procedures.js';
import { namedNumbers, parseNumberRows } from '../parse/number-rows.js';
import { parseNetFile } from '../net/proc-net.js';

export interface RequestCount {
  readonly version: number;
  readonly method: string;
  readonly count: number | undefined;
}

const NET_ROW = ['packets', 'udpPackets', 'tcpPackets', 'connections'] as const;

const clientNumbers = namedNumbers({ net: NET_ROW, rpc: ['calls', 'retransmissions', 'credentialRefreshes'] });
const serverNumbers = namedNumbers({
  rc: ['cacheHits', 'cacheMisses', 'uncached'],
  fh: ['staleHandles'],
  io: ['readBytes', 'writtenBytes'],
  th: ['threads'],
  ra: ['readAheadBlocks'],
  net: NET_ROW,
  rpc: ['calls', 'badCalls', 'badFormats', 'badCredentials', 'badClients'],
  wdeleg_getattr: ['delegationConflicts'],
});

export type NfsClientStats = ReturnType<typeof clientNumbers> & { readonly requests: readonly RequestCount[] };
export type NfsServerStats = ReturnType<typeof serverNumbers> & {
  readonly readAheadMisses: number | undefined;
  readonly requests: readonly RequestCount[];
};

/** A `proc` row starts with its own length. */
function requestCounts(
  version: number,
  row: readonly number[] = [],
  methods: readonly string[],
  skip = 0,
): RequestCount[] {
  return methods.map((method, index) => ({ version, method, count: row[1 + skip + index] }));
}

function v4ClientCounts(row: readonly number[] | undefined): RequestCount[] {
  if (row === undefined) return [];
  const methods = [...V4_CLIENT_PROCEDURES, ...LATER_V4_CLIENT_PROCEDURES];
  // Linux 6.16 put one in the middle, which shows only in the length of the row.
  if (row.length - 1 > methods.length) methods.splice(methods.indexOf('DeAllocate') + 1, 0, 'ZeroRange');
  // node_exporter always has the older procedures, and a kernel that lacks one has indeed sent none.
  return requestCounts(4, row, methods).map((request, index) =>
    index < V4_CLIENT_PROCEDURES.length ? { ...request, count: request.count ?? 0 } : request,
  );
}

function parseClientStats(text: string, fault: Fault): NfsClientStats {
  const rows = parseNumberRows(text, fault);
  const requests = [
    ...requestCounts(2, rows.get('proc2'), V2_PROCEDURES),
    ...requestCounts(3, rows.get('proc3'), V3_PROCEDURES),
    ...v4ClientCounts(rows.get('proc4')),
  ];
  return { ...clientNumbers(rows), requests };
}

function parseServerStats(text: string, fault: Fault): NfsServerStats {
  const rows = parseNumberRows(text, fault);
  const requests = [
    ...requestCounts(2, rows.get('proc2'), V2_PROCEDURES),
    ...requestCounts(3, rows.get('proc3'), V3_PROCEDURES),
    ...requestCounts(4, rows.get('proc4ops'), [...V40_OPERATIONS, ...LATER_V4_OPERATIONS], FIRST_V4_OPERATION),
  ];
  // A histogram of ten columns lies between the cache's size and its misses.
  return { ...serverNumbers(rows), readAheadMisses: rows.get('ra')?.[11], requests };
}

export function readNfsClientStats(host: Host): NfsClientStats | undefined {
  return parseNetFile(host, 'rpc/nfs', parseClientStats);
}

export function readNfsServerStats(host: Host): NfsServerStats | undefined {
  return parseNetFile(host, 'rpc/nfsd', parseServerStats);
}
