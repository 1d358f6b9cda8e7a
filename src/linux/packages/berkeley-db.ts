// rpm's Packages, a hash database of Berkeley DB. The offsets are those of its dbinc/db_page.h.
import { readExactly, type ReadAt } from '../../host/blocks.js';

const HASH_MAGIC = 0x061561;
const META = {
  magic: 12,
  pageBytes: 20,
  encryption: 24,
  flags: 26,
  lastPage: 32,
  lastBucket: 72,
  spares: 96,
  bytes: 224,
};
const PAGE = { next: 16, itemCount: 20, usedBytes: 22, type: 25, data: 26 };
const PAGE_TYPE = { unused: 0, unsortedHash: 2, overflow: 7, hash: 13 };
const ITEM_TYPE = { inline: 1, overflow: 3 };
const HAS_CHECKSUMS = 1;

/** For each package, a function that reads its header. Throws where the file is damaged. */
export function* berkeleyDbHeaders(readAt: ReadAt): Generator<() => Buffer> {
  const file = new HashFile(readAt);
  for (const page of file.bucketPages()) {
    // Keys and values alternate. They are stored from the page's end down, so each ends where the one before it starts.
    const startOf = (item: number): number => file.u16(page, PAGE.data + 2 * item);
    for (let item = 0; item < file.u16(page, PAGE.itemCount); item += 2) {
      const [key, value] = [startOf(item), startOf(item + 1)];
      // Under the key 0, rpm keeps the highest number that it has given out.
      if (file.u32(page, key + 1) === 0) continue;
      if (page[value] === ITEM_TYPE.inline) yield () => page.subarray(value + 1, key);
      else if (page[value] === ITEM_TYPE.overflow) yield () => file.overflowValue(file.u32(page, value + 4));
      else throw new Error('an item is damaged');
    }
  }
}

/** It has the byte order of the machine that made it. */
class HashFile {
  private readonly meta: Buffer;
  private readonly isLittleEndian: boolean;
  private readonly pageBytes: number;
  private readonly lastPage: number;

  constructor(private readonly readAt: ReadAt) {
    const meta = (this.meta = readExactly(readAt, 0, META.bytes));
    this.isLittleEndian = meta.readUInt32LE(META.magic) === HASH_MAGIC;
    this.pageBytes = this.u32(meta, META.pageBytes);
    this.lastPage = this.u32(meta, META.lastPage);
    const isPlain = meta[META.encryption] === 0 && (meta.readUInt8(META.flags) & HAS_CHECKSUMS) === 0;
    if (this.u32(meta, META.magic) !== HASH_MAGIC || !isPlain || this.pageBytes < 512 || this.pageBytes > 65_536)
      throw new Error('not a hash database of Berkeley DB as rpm writes it');
    // Counting reads few of the pages, and would miss that the end is gone.
    this.page(this.lastPage);
  }

  u16(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  u32(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  *bucketPages(): Generator<Buffer> {
    const [lastBucket, seen] = [this.u32(this.meta, META.lastBucket), new Set<number>()];
    for (let bucket = 0; bucket <= lastBucket; bucket++) {
      // Each doubling of the table lies in one run of pages, whose offset is among the spares.
      const first = bucket + this.u32(this.meta, META.spares + 4 * (32 - Math.clz32(bucket)));
      yield* this.chain(first, [PAGE_TYPE.hash, PAGE_TYPE.unsortedHash, PAGE_TYPE.unused], seen);
    }
  }

  overflowValue(first: number): Buffer {
    const part = (page: Buffer): Buffer => page.subarray(PAGE.data, PAGE.data + this.u16(page, PAGE.usedBytes));
    return Buffer.concat(Array.from(this.chain(first, [PAGE_TYPE.overflow], new Set()), part));
  }

  private *chain(first: number, types: readonly number[], seen: Set<number>): Generator<Buffer> {
    let number = first;
    do {
      const page = this.page(number);
      if (seen.has(number) || !types.includes(page.readUInt8(PAGE.type))) throw new Error(`page ${number} is damaged`);
      seen.add(number);
      yield page;
      number = this.u32(page, PAGE.next);
    } while (number !== 0);
  }

  private page(number: number): Buffer {
    return readExactly(this.readAt, number * this.pageBytes, this.pageBytes);
  }
}
