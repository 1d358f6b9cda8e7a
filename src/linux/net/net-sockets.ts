// /proc/net/{tcp,tcp6,udp,udp6}: one line for each socket. Lines are visited and dropped, never collected.
import type { Fault, Host } from '../../host/host.js';
import { formatAddress } from './ip-address.js';
import { netFilePath, parseNetFile } from './proc-net.js';
import { readSocketCounts } from './sockstat.js';
import { badLine } from '../parse/table.js';

const TABLES = ['tcp', 'tcp6', 'udp', 'udp6'] as const;
export type SocketTable = (typeof TABLES)[number];

/** In the order of include/net/tcp_states.h, which counts from 1. UDP borrows `established` and `close`. */
export const SOCKET_STATES = [
  'established',
  'syn_sent',
  'syn_recv',
  'fin_wait1',
  'fin_wait2',
  'time_wait',
  'close',
  'close_wait',
  'last_ack',
  'listen',
  'closing',
] as const;
export type SocketState = (typeof SOCKET_STATES)[number];

const HEADER = /^ *sl /;
const SOCKET =
  /^ *\d+: ([\dA-F]{8}|[\dA-F]{32}):([\dA-F]{4}) (\S+) ([\dA-F]{2}) ([\dA-F]{8}):([\dA-F]{8}) \S+ \S+ +(\d+) +-?\d+ (\d+) /;

interface Socket {
  readonly state: SocketState;
  readonly hexAddress: string;
  /** `address:port` */
  readonly hexPeer: string;
  readonly port: number;
  readonly sendQueueBytes: number;
  /** For a TCP listener, the connections that wait to be accepted. */
  readonly receiveQueueBytes: number;
  readonly uid: number;
  readonly inode: number;
}

function parseSocket(line: string): Socket | undefined {
  const [, hexAddress = '', hexPort = '', hexPeer = '', hexState = '', send = '', receive = '', uid, inode] =
    SOCKET.exec(line) ?? [];
  const state = SOCKET_STATES[parseInt(hexState, 16) - 1];
  if (state === undefined) return undefined;
  return {
    state,
    hexAddress,
    hexPeer,
    port: parseInt(hexPort, 16),
    sendQueueBytes: parseInt(send, 16),
    receiveQueueBytes: parseInt(receive, 16),
    uid: Number(uid),
    inode: Number(inode),
  };
}

/** Up to this many sockets, a table is read whole, and parsed only if it has changed. */
const MAX_SOCKETS_HELD = 500;

/** What sockstat says that a table holds at most. It counts TIME_WAIT for both address families together. */
function expectedSockets(host: Host, table: SocketTable): number {
  const protocols = readSocketCounts(host);
  const count = (name: string, field: string): number =>
    protocols.find(({ protocol }) => protocol === name)?.counts.get(field) ?? Infinity;
  return count(table.toUpperCase(), 'inuse') + (table.startsWith('tcp') ? count('TCP', 'tw') : 0);
}

/** False where the host has no such table. */
async function visitSockets(host: Host, table: SocketTable, visit: (socket: Socket) => void): Promise<boolean> {
  const expected = expectedSockets(host, table);
  // Reading a table walks every bucket of the kernel's hash table, which for TCP takes milliseconds even when all are empty.
  if (expected === 0 && (host.isLive || table.startsWith('tcp'))) return true;
  if (expected <= MAX_SOCKETS_HELD) {
    const sockets = parseNetFile(host, table, parseSockets);
    sockets?.forEach((socket) => visit(socket));
    return sockets !== undefined;
  }
  const path = netFilePath(host, table);
  return host.scan(path, (lines) => {
    for (const socket of parseSockets(lines, (problem) => host.fault(path, problem))) visit(socket);
  });
}

/** A last line that is cut off has lost nothing that is used here, or else does not parse. */
function parseSockets(lines: string, fault: Fault): Socket[] {
  const sockets: Socket[] = [];
  for (const line of lines.split('\n')) {
    const socket = parseSocket(line);
    if (socket !== undefined) sockets.push(socket);
    else if (line !== '' && !HEADER.test(line)) fault(badLine(line));
  }
  return sockets;
}

export interface SocketTotals {
  /** Only the states that some socket is in. */
  readonly countByState: ReadonlyMap<SocketState, number>;
  readonly sendQueueBytes: number;
  readonly receiveQueueBytes: number;
}

/** Sums over the tables. Undefined where the host has none of them. */
export async function readSocketTotals(host: Host, ...tables: SocketTable[]): Promise<SocketTotals | undefined> {
  const totals = { countByState: new Map<SocketState, number>(), sendQueueBytes: 0, receiveQueueBytes: 0 };
  const add = ({ state, sendQueueBytes, receiveQueueBytes }: Socket): void => {
    totals.countByState.set(state, (totals.countByState.get(state) ?? 0) + 1);
    totals.sendQueueBytes += sendQueueBytes;
    totals.receiveQueueBytes += receiveQueueBytes;
  };
  let hasTable = false;
  for (const table of tables) if (await visitSockets(host, table, add)) hasTable = true;
  return hasTable ? totals : undefined;
}

export interface ListedSocket {
  readonly protocol: SocketTable;
  readonly address: string;
  readonly port: number;
  readonly uid: number;
  readonly inode: number;
  /** `listen` also for a UDP socket that is bound but not connected. */
  readonly state: SocketState;
  readonly peerAddress?: string;
  readonly peerPort?: number;
}

/** The listeners first, then by protocol and port. */
export async function listSockets(host: Host): Promise<ListedSocket[]> {
  const sockets: ListedSocket[] = [];
  for (const protocol of TABLES) {
    const listening: SocketState = protocol.startsWith('tcp') ? 'listen' : 'close';
    await visitSockets(host, protocol, ({ state, hexAddress, hexPeer, port, uid, inode }) => {
      const own = { protocol, address: decodeAddress(hexAddress), port, uid, inode };
      const [, peer, peerPort = ''] = /^(\w{8}|\w{32}):(\w{4})$/.exec(hexPeer) ?? [];
      if (state === listening) sockets.push({ ...own, state: 'listen' });
      else if (peer === undefined) sockets.push({ ...own, state });
      else sockets.push({ ...own, state, peerAddress: decodeAddress(peer), peerPort: parseInt(peerPort, 16) });
    });
  }
  const rank = ({ state, protocol }: ListedSocket): number =>
    (state === 'listen' ? 0 : TABLES.length) + TABLES.indexOf(protocol);
  return sockets.sort((a, b) => rank(a) - rank(b) || a.port - b.port);
}

/** The kernel prints each four bytes as one number in the machine's own byte order. */
function decodeAddress(hex: string): string {
  const words = Uint32Array.from(hex.match(/.{8}/g) ?? [], (word) => parseInt(word, 16));
  return formatAddress(Buffer.from(words.buffer));
}
