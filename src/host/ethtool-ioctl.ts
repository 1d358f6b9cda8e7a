// The SIOCETHTOOL queries of linux/ethtool.h that need no privilege. The kernel has the driver's statistics only here.
import { closeSync } from 'node:fs';
import { promisify } from 'node:util';
import { textToBytes } from '../text/bytes.js';
import { libcBinding, LONG_BYTES } from './libc.js';
import { NetlinkMessage, wordsOf, type Words } from './netlink-message.js';

const SIOCETHTOOL = 0x8946;
const [AF_INET, SOCK_DGRAM_CLOEXEC] = [2, 2 | 0x80000];
const COMMAND = { GSET: 1, GDRVINFO: 3, GSTRINGS: 27, GSTATS: 29 };
const ETH_SS_STATS = 1;
const [IFNAMSIZ, IFREQ_BYTES, STRING_BYTES] = [16, 40, 32];

/**
 * The kernel writes as many statistics as the driver has at that moment, whatever room there is. So there is room for
 * twice the most that are asked for. Only the pages that it writes take memory.
 */
const MAX_STATISTICS = 32_768;
const REPLY_BYTES = 2 * MAX_STATISTICS * STRING_BYTES;

export interface EthtoolFacts {
  /** The modes are bit masks, by ETHTOOL_LINK_MODE_*. */
  readonly link?: { readonly supported: number; readonly advertised: number; readonly autonegotiation: number };
  readonly driver?: Readonly<Record<'name' | 'version' | 'firmware' | 'bus' | 'expansionRom', string>>;
  readonly statistics: readonly { readonly name: string; readonly value: number }[];
}

const bindCalls = libcBinding((library) => ({
  socket: library.func('int socket(int, int, int)') as (...args: number[]) => number,
  ioctl: promisify(library.func('int ioctl(int, unsigned long, void *)').async) as (
    ...args: [number, number, Buffer]
  ) => Promise<number>,
  // It returns its first argument, and so gives a buffer's address.
  memset: library.func('uintptr_t memset(void *, int, size_t)') as (
    ...args: [Buffer, number, number]
  ) => number | bigint,
}));

/** Kept for the next query. One that hangs keeps its own. */
let spareReply: Words | undefined;

/** The kernel takes the network configuration lock and asks the driver, so call this through `Host.callSlow`. */
export async function queryEthtool(device: string): Promise<EthtoolFacts | undefined> {
  const calls = bindCalls();
  const descriptor = calls?.socket(AF_INET, SOCK_DGRAM_CLOEXEC, 0) ?? -1;
  if (calls === undefined || descriptor < 0) return undefined;
  const reply = spareReply ?? wordsOf(Buffer.allocUnsafeSlow(REPLY_BYTES));
  spareReply = undefined;
  // struct ifreq: the name, and a pointer to the command's own struct.
  const request = Buffer.alloc(IFREQ_BYTES);
  textToBytes(device).copy(request, 0, 0, IFNAMSIZ - 1);
  const address = calls.memset(reply.u8, 0, 0);
  const pointer = LONG_BYTES === 8 ? BigUint64Array.of(BigInt(address)) : Uint32Array.of(Number(address));
  request.set(new Uint8Array(pointer.buffer), IFNAMSIZ);
  try {
    return await readFacts(reply, async (...header) => {
      reply.u32.fill(0, 0, 64).set(header);
      return (await calls.ioctl(descriptor, SIOCETHTOOL, request)) >= 0;
    });
  } finally {
    spareReply = reply;
    closeSync(descriptor);
  }
}

/** `ask` is false where the driver lacks the command. */
async function readFacts(reply: Words, ask: (...header: number[]) => Promise<boolean>): Promise<EthtoolFacts> {
  const struct = new NetlinkMessage(reply, 0, REPLY_BYTES);
  const text = (offset: number): string => new NetlinkMessage(reply, offset, STRING_BYTES).text();
  const link = (await ask(COMMAND.GSET))
    ? { supported: struct.u32(4), advertised: struct.u32(8), autonegotiation: struct.u8(18) }
    : undefined;
  if (!(await ask(COMMAND.GDRVINFO))) return { link, statistics: [] };
  const driver = { name: text(4), version: text(36), firmware: text(68), bus: text(100), expansionRom: text(132) };
  const count = struct.u32(180);
  if (count > MAX_STATISTICS) throw new Error(`more than ${MAX_STATISTICS} statistics`);
  if (count === 0 || !(await ask(COMMAND.GSTRINGS, ETH_SS_STATS, count))) return { link, driver, statistics: [] };
  const names = Array.from({ length: struct.u32(8) }, (_, index) => text(12 + index * STRING_BYTES));
  // A change of the queues in between would pair names with the wrong values.
  const isPaired = (await ask(COMMAND.GSTATS, count)) && struct.u32(4) === names.length;
  return {
    link,
    driver,
    statistics: isPaired ? names.map((name, at) => ({ name, value: struct.u64(8 + 8 * at) })) : [],
  };
}
