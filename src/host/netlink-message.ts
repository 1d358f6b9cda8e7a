// Reading netlink bytes in place: a dump can have thousands of messages. They are in the machine's own byte order, and
// aligned to four bytes.
import { endianness } from 'node:os';
import { bytesToText } from '../text/bytes.js';

export const ATTRIBUTE_HEADER_BYTES = 4;
const NLA_TYPE_MASK = 0x3fff;
const LOW_WORD = endianness() === 'LE' ? 0 : 1;

/** One buffer, seen as numbers of each width. Indexing these is much faster than a DataView, until V8 optimizes. */
export interface Words {
  readonly u8: Buffer;
  readonly u16: Uint16Array;
  readonly u32: Uint32Array;
}

export function wordsOf(bytes: Buffer): Words {
  const { buffer, byteOffset, length } = bytes;
  return {
    u8: bytes,
    u16: new Uint16Array(buffer, byteOffset, length >> 1),
    u32: new Uint32Array(buffer, byteOffset, length >> 2),
  };
}

/** A message's body, or an attribute's value. */
export class NetlinkMessage {
  constructor(
    private readonly words: Words,
    private readonly start: number,
    readonly length: number,
  ) {}

  u8(offset = 0): number {
    return this.words.u8[this.start + offset] ?? 0;
  }

  u16(offset = 0): number {
    return this.words.u16[(this.start + offset) >> 1] ?? 0;
  }

  u32(offset = 0): number {
    return this.words.u32[(this.start + offset) >> 2] ?? 0;
  }

  /** Beyond 2^53, the nearest double. */
  u64(offset = 0): number {
    return this.u32(offset + 4 * LOW_WORD) + this.u32(offset + 4 - 4 * LOW_WORD) * 2 ** 32;
  }

  u64s(): number[] {
    const { u32 } = this.words;
    const numbers: number[] = [];
    for (let index = this.start >> 2, end = index + ((this.length >> 3) << 1); index < end; index += 2) {
      const high = u32[index + 1 - LOW_WORD] ?? 0;
      // The product would make a float of each small count.
      numbers.push((u32[index + LOW_WORD] ?? 0) + (high && high * 2 ** 32));
    }
    return numbers;
  }

  /** Up to the first NUL. */
  text(offset = 0): string {
    const { u8 } = this.words;
    let end = this.start + offset;
    while (end < this.start + this.length && u8[end] !== 0) end++;
    return bytesToText(u8, this.start + offset, end);
  }

  /** As in `02:42:ac:11:00:02`. */
  hardwareAddress(): string {
    const pairs: (string | undefined)[] = [];
    for (let at = this.start; at < this.start + this.length; at++) pairs.push(HEX_PAIRS[this.words.u8[at] ?? 0]);
    return pairs.join(':');
  }

  bytes(offset = 0): Buffer {
    return this.words.u8.subarray(this.start + offset, this.start + this.length);
  }

  /** A list of structures that each begin with their length in 16 bits. */
  items(): NetlinkMessage[] {
    const items: NetlinkMessage[] = [];
    for (let at = 0; at + 2 <= this.length && this.u16(at) > 0; at += aligned(this.u16(at)))
      items.push(new NetlinkMessage(this.words, this.start + at, Math.min(this.length - at, this.u16(at))));
    return items;
  }

  /** The attributes from `offset` on. */
  attributes(offset = 0): Attributes {
    const { u16 } = this.words;
    const startByType = new Array<number | undefined>(USUAL_TYPE_COUNT);
    for (let at = this.start + offset, end = this.start + this.length; at + ATTRIBUTE_HEADER_BYTES <= end;) {
      const length = u16[at >> 1] ?? 0;
      if (length < ATTRIBUTE_HEADER_BYTES || at + length > end) break;
      startByType[(u16[(at >> 1) + 1] ?? 0) & NLA_TYPE_MASK] = at + ATTRIBUTE_HEADER_BYTES;
      at += (length + 3) & ~3;
    }
    return new Attributes(this.words, startByType);
  }
}

const USUAL_TYPE_COUNT = 72;
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function aligned(length: number): number {
  return (length + 3) & ~3;
}

/** Values by type. Each is undefined where the message has no such attribute. */
export class Attributes {
  constructor(
    private readonly words: Words,
    private readonly startByType: readonly (number | undefined)[],
  ) {}

  get(type: number): NetlinkMessage | undefined {
    const start = this.startByType[type];
    if (start === undefined) return undefined;
    const length = this.words.u16[(start - ATTRIBUTE_HEADER_BYTES) >> 1] ?? 0;
    return new NetlinkMessage(this.words, start, length - ATTRIBUTE_HEADER_BYTES);
  }

  u8(type: number): number | undefined {
    const start = this.startByType[type];
    return start === undefined ? undefined : this.words.u8[start];
  }

  u32(type: number): number | undefined {
    const start = this.startByType[type];
    return start === undefined ? undefined : this.words.u32[start >> 2];
  }
}

/** An attribute for a request. */
export function attribute(type: number, value: Uint8Array): Buffer {
  const length = ATTRIBUTE_HEADER_BYTES + value.length;
  return Buffer.concat([new Uint8Array(Uint16Array.of(length, type).buffer), value], aligned(length));
}
