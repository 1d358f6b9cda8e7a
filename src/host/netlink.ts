// Asking the kernel over netlink, as netlink(7) describes it. It answers for this process's network namespace.
import { closeSync, read, write } from 'node:fs';
import { promisify } from 'node:util';
import { systemError } from './errors.js';
import { libcBinding } from './libc.js';
import { aligned, NetlinkMessage, wordsOf, type Words } from './netlink-message.js';

export const [NETLINK_ROUTE, NETLINK_SOCK_DIAG, NETLINK_GENERIC] = [0, 4, 16];

const AF_NETLINK = 16;
const SOCK_RAW_CLOEXEC = 3 | 0x80000;
const HEADER_BYTES = 16;
const [NLMSG_ERROR, NLMSG_DONE] = [2, 3];
const [NLM_F_REQUEST, NLM_F_DUMP_INTR, NLM_F_DUMP] = [0x1, 0x10, 0x300];

/** The kernel fills no more than 32 KiB at a time, unless one message is larger. */
const BUFFER_BYTES = 64 * 1024;
const MAX_ATTEMPTS = 3;

/** Kept for the next dump. */
let spareWords: Words | undefined;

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
  const words = spareWords ?? wordsOf(Buffer.allocUnsafeSlow(BUFFER_BYTES));
  spareWords = undefined;
  try {
    for (let attempt = 1; ; attempt++) {
      const { rows, wasInterrupted } = await exchange(descriptor, words, request, parse);
      if (!wasInterrupted || attempt === MAX_ATTEMPTS) return rows;
    }
  } finally {
    spareWords = words;
    closeSync(descriptor);
  }
}

/** `wasInterrupted`: the list changed meanwhile, so an entry may be missing or there twice. */
async function exchange<Row>(
  descriptor: number,
  words: Words,
  { type, body }: NetlinkRequest,
  parse: (message: NetlinkMessage) => Row | undefined,
): Promise<{ rows: Row[]; wasInterrupted: boolean }> {
  // struct nlmsghdr: the length, the type, the flags, and a sequence number and a port that can stay 0.
  words.u32.fill(0, 0, HEADER_BYTES / 4)[0] = HEADER_BYTES + body.length;
  words.u16.set([type, NLM_F_REQUEST | NLM_F_DUMP], 2);
  words.u8.set(body, HEADER_BYTES);
  await writeInThread(descriptor, words.u8, 0, HEADER_BYTES + body.length);
  const dump = { rows: [] as Row[], wasInterrupted: false };
  for (;;) {
    const { bytesRead } = await readInThread(descriptor, words.u8, 0, BUFFER_BYTES, null);
    for (let start = 0; start < bytesRead;) {
      const length = words.u32[start / 4] ?? 0;
      if (length < HEADER_BYTES || start + length > bytesRead) throw new Error('a netlink message is cut short');
      const messageType = words.u16[start / 2 + 2];
      dump.wasInterrupted ||= ((words.u16[start / 2 + 3] ?? 0) & NLM_F_DUMP_INTR) !== 0;
      const message = new NetlinkMessage(words, start + HEADER_BYTES, length - HEADER_BYTES);
      if (messageType === NLMSG_DONE || messageType === NLMSG_ERROR) {
        if (message.u32(0) !== 0) throw systemError(message.u32(0) | 0);
        return dump;
      }
      const row = parse(message);
      if (row !== undefined) dump.rows.push(row);
      start += aligned(length);
    }
  }
}
