// An rpm header as the database stores it: two counts, an index of tags, then their data. All of it is big-endian.
import { bytesToText } from '../../text/bytes.js';
import { nonEmpty } from '../parse/values.js';

const INDEX_OFFSET = 8;
const ENTRY_BYTES = 16;

/** By type: 8, 16, 32 and 64 bits. */
const NUMBER_BYTES: Readonly<Record<number, number>> = { 2: 1, 3: 2, 4: 4, 5: 8 };

/** A string, a list of them, and a string with its translations after it. */
const STRING_TYPES = [6, 8, 9];

/** A tag that is missing, or whose data lies outside the header, has no values. */
export class RpmHeader {
  private readonly index: Buffer;
  private readonly data: Buffer;

  constructor(blob: Buffer = Buffer.alloc(0)) {
    const dataOffset = blob.length < INDEX_OFFSET ? Infinity : INDEX_OFFSET + blob.readUInt32BE(0) * ENTRY_BYTES;
    if (dataOffset > blob.length) throw new Error('a package header is cut off');
    this.index = blob.subarray(INDEX_OFFSET, dataOffset);
    this.data = blob.subarray(dataOffset);
  }

  text(tag: number): string | undefined {
    return nonEmpty(this.texts(tag)[0]);
  }

  texts(tag: number): string[] {
    const { type, offset, count } = this.entry(tag);
    const texts: string[] = [];
    for (let at = offset; STRING_TYPES.includes(type) && texts.length < count;) {
      const end = this.data.indexOf(0, at);
      if (end < 0) return [];
      texts.push(bytesToText(this.data.subarray(at, end)));
      at = end + 1;
    }
    return texts;
  }

  numbers(tag: number): number[] {
    const { type, offset, count } = this.entry(tag);
    const bytes = NUMBER_BYTES[type];
    if (bytes === undefined || offset + count * bytes > this.data.length) return [];
    return Array.from({ length: count }, (_, index) => {
      const at = offset + index * bytes;
      return bytes === 8 ? Number(this.data.readBigUInt64BE(at)) : this.data.readUIntBE(at, bytes);
    });
  }

  private entry(tag: number): { type: number; offset: number; count: number } {
    const { index } = this;
    for (let at = 0; at < index.length; at += ENTRY_BYTES) {
      if (index.readUInt32BE(at) !== tag) continue;
      return {
        type: index.readUInt32BE(at + 4),
        offset: index.readUInt32BE(at + 8),
        count: index.readUInt32BE(at + 12),
      };
    }
    return { type: 0, offset: 0, count: 0 };
  }
}
