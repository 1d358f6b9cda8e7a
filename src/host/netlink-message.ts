import { endianness } from 'node:os';
import { bytesToText } from '../text/bytes.js';

const IS_LITTLE_ENDIAN = endianness() === 'LE';
const ATTRIBUTE_HEADER_BYTES = 4;
const NLA_TYPE_MASK = 0x3fff;

/** A window on netlink bytes, which are in the machine's own byte order. It copies nothing: a dump can have thousands. */
export class NetlinkMessage {
  private readonly view: DataView;
  private start = 0;
  private end = 0;

  constructor(
    private readonly buffer: Buffer,
    view?: DataView,
  ) {
    this.view = view ?? new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  get length(): number {
    return this.end - this.start;
  }

  select(start: number, end: number): this {
    this.start = start;
    this.end = end;
    return this;
  }

  u8(offset = 0): number {
    return this.view.getUint8(this.start + offset);
  }

  u16(offset = 0): number {
    return this.view.getUint16(this.start + offset, IS_LITTLE_ENDIAN);
  }

  u32(offset = 0): number {
    return this.view.getUint32(this.start + offset, IS_LITTLE_ENDIAN);
  }

  /** All of it as 64-bit numbers. Beyond 2^53, the nearest doubles. */
  u64s(): number[] {
    // Through a copy, because attributes are aligned to four bytes only.
    const copy = this.buffer.buffer.slice(
      this.buffer.byteOffset + this.start,
      this.buffer.byteOffset + this.start + (this.length & ~7),
    );
    return Array.from(new BigUint64Array(copy), Number);
  }

  /** Up to the first NUL. */
  text(): string {
    const nul = this.buffer.indexOf(0, this.start);
    return bytesToText(this.buffer.subarray(this.start, nul < 0 ? this.end : Math.min(nul, this.end)));
  }

  bytes(offset = 0): Buffer {
    return this.buffer.subarray(this.start + offset, this.end);
  }

  /** A list of structures that each begin with their length in 16 bits. */
  *items(): Generator<NetlinkMessage> {
    for (let at = 0; at + 2 <= this.length && this.u16(at) > 0; at += (this.u16(at) + 3) & ~3)
      yield new NetlinkMessage(this.buffer, this.view).select(
        this.start + at,
        Math.min(this.end, this.start + at + this.u16(at)),
      );
  }

  hex(): string {
    return this.buffer.toString('hex', this.start, this.end);
  }

  /** The attributes from `offset` on, each at the index of its type. With `wanted`, only those types. */
  attributes(offset = 0, wanted?: ReadonlySet<number>): (NetlinkMessage | undefined)[] {
    const { buffer, view, end } = this;
    const byType: NetlinkMessage[] = [];
    for (let at = this.start + offset; at + ATTRIBUTE_HEADER_BYTES <= end;) {
      const length = view.getUint16(at, IS_LITTLE_ENDIAN);
      const type = view.getUint16(at + 2, IS_LITTLE_ENDIAN) & NLA_TYPE_MASK;
      if (length < ATTRIBUTE_HEADER_BYTES || at + length > end) break;
      if (wanted?.has(type) !== false)
        byType[type] = new NetlinkMessage(buffer, view).select(at + ATTRIBUTE_HEADER_BYTES, at + length);
      at += (length + 3) & ~3;
    }
    return byType;
  }
}
