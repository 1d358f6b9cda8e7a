// Asking the kernel over netlink, as netlink(7) describes it. It answers for this process's network namespace.
import { closeSync, read, write } from 'node:fs';
import { promisify } from 'node:util';
import { systemError } from './errors.js';
import { libcBinding } from './libc.js';
import { NetlinkMessage } from './netlink-message.js';

export const NETLINK_ROUTE = 0;

const AF_NETLINK = 16;
const SOCK_RAW_CLOEXEC = 3 | 0x80000;
const HEADER_BYTES = 16;
const [NLMSG_ERROR, NLMSG_DONE] = [2, 3];
const [NLM_F_REQUEST, NLM_F_DUMP_INTR, NLM_F_DUMP] = [0x1, 0x10, 0x300];

/** The kernel fills no more than 32 KiB at a time, unless one message is larger. */
const BUFFER_BYTES = 64 * 1024;
const MAX_ATTEMPTS = 3;

const bindSocket = libcBinding((library) => library.func('int socket(int, int, int)') as (...args: number[]) => number);
const [readInThread, writeInThread] = [promisify(read), promisify(write)];

export interface NetlinkRequest {
  readonly protocol: number;
  readonly type: number;
  /** The family's fixed header, and any attributes. */
  readonly body: Uint8Array;
}

/**
 * What `parse` makes of each message of a dump. A message is valid only during that call. The kernel may wait for the
 * network configuration lock, so call this through `Host.callSlow`. Undefined where no such socket can be made.
 */
export async function dumpNetlink<Row>(
  request: NetlinkRequest,
  parse: (message: NetlinkMessage) => Row | undefined,
): Promise<Row[] | undefined> {
  const descriptor = bindSocket()?.(AF_NETLINK, SOCK_RAW_CLOEXEC, request.protocol) ?? -1;
  if (descriptor < 0) return undefined;
  try {
    for (let attempt = 1; ; attempt++) {
      const { rows, wasInterrupted } = await exchange(descriptor, request, parse);
      if (!wasInterrupted || attempt === MAX_ATTEMPTS) return rows;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** `wasInterrupted`: the list changed meanwhile, so an entry may be missing or there twice. */
async function exchange<Row>(
  descriptor: number,
  { type, body }: NetlinkRequest,
  parse: (message: NetlinkMessage) => Row | undefined,
): Promise<{ rows: Row[]; wasInterrupted: boolean }> {
  const header = [
    Uint32Array.of(HEADER_BYTES + body.length),
    Uint16Array.of(type, NLM_F_REQUEST | NLM_F_DUMP),
    new Uint32Array(2),
  ];
  await writeInThread(descriptor, Buffer.concat([...header.map(({ buffer }) => new Uint8Array(buffer)), body]));
  const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  const message = new NetlinkMessage(buffer);
  const dump = { rows: [] as Row[], wasInterrupted: false };
  for (;;) {
    const { bytesRead } = await readInThread(descriptor, buffer, 0, buffer.length, null);
    for (let start = 0; start < bytesRead;) {
      const length = message.select(start, bytesRead).u32(0);
      if (length < HEADER_BYTES || start + length > bytesRead) throw new Error('a netlink message is cut short');
      const messageType = message.u16(4);
      dump.wasInterrupted ||= (message.u16(6) & NLM_F_DUMP_INTR) !== 0;
      message.select(start + HEADER_BYTES, start + length);
      if (messageType === NLMSG_DONE || messageType === NLMSG_ERROR) {
        if (message.u32(0) !== 0) throw systemError(message.u32(0) | 0);
        return dump;
      }
      const row = parse(message);
      if (row !== undefined) dump.rows.push(row);
      start += (length + 3) & ~3;
    }
  }
}
