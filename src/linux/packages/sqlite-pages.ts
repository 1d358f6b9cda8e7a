// The pages of an SQLite database as of its last commit, from the file and its write-ahead log.
// See sqlite.org/fileformat2.html. Nothing is locked or written, so a reader must expect a writer to get in its way.
import type { ReadAt } from '../../host/blocks.js';
import type { Host } from '../../host/host.js';
import { withLargeFile } from '../../host/large-file.js';

export const FILE_HEADER_BYTES = 100;
const FILE_MAGIC = 'SQLite format 3\0';

const LOG_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** The lowest bit is set where checksums take the bytes as big-endian words. */
const LOG_MAGIC = 0x377f0682;

export interface Pages {
  readonly pageBytes: number;
  /** Without what extensions reserve at the end of each page. */
  readonly usableBytes: number;
  /** Pages count from 1. Throws for one that does not exist. */
  read(number: number, into: Buffer): void;
}

/** Undefined where the database is absent, or broken, which is also a fault. */
export function withPages<T>(host: Host, path: string, use: (pages: Pages) => Promise<T>): Promise<T | undefined> {
  return withLargeFile(host, { path }, async (readFile) => {
    const header = Buffer.alloc(FILE_HEADER_BYTES);
    readFile(header, 0);
    const pageBytes = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
    if (header.toString('latin1', 0, FILE_MAGIC.length) !== FILE_MAGIC || pageBytes < 512) {
      throw new Error('not an SQLite database');
    }
    const pagesWith = (logged: ReadonlyMap<number, number>, readLog: ReadAt): Pages => ({
      pageBytes,
      usableBytes: pageBytes - header.readUInt8(20),
      read(number, into) {
        const position = logged.get(number);
        const length =
          position !== undefined ? readLog(into, position) : number > 0 && readFile(into, (number - 1) * pageBytes);
        if (length !== pageBytes) throw new Error(`page ${number} is missing`);
      },
    });
    const log = { path: `${path}-wal` };
    if ((host.stat(log.path)?.size ?? 0) === 0) return use(pagesWith(new Map(), readFile));
    return withLargeFile(host, log, async (readLog) =>
      use(pagesWith(await indexLog(host, readLog, pageBytes), readLog)),
    );
  });
}

/** Where the log has the newest committed copy of each page. It ends at the first frame that is stale or torn. */
async function indexLog(host: Host, readLog: ReadAt, pageBytes: number): Promise<Map<number, number>> {
  const committed = new Map<number, number>();
  const header = Buffer.alloc(LOG_HEADER_BYTES);
  readLog(header, 0);
  const checksum = new Checksum(header.readUInt32BE(0) === LOG_MAGIC);
  checksum.add(header.subarray(0, 24));
  if (header.readUInt32BE(0) >>> 1 !== LOG_MAGIC >>> 1 || !checksum.isAt(header, 24)) return committed;

  const pending = new Map<number, number>();
  const frame = Buffer.alloc(FRAME_HEADER_BYTES + pageBytes);
  for (let position = LOG_HEADER_BYTES; readLog(frame, position) === frame.length; position += frame.length) {
    checksum.add(frame.subarray(0, 8));
    checksum.add(frame.subarray(FRAME_HEADER_BYTES));
    const hasSalts = frame.subarray(8, 16).equals(header.subarray(16, 24));
    if (!hasSalts || !checksum.isAt(frame, 16)) break;
    pending.set(frame.readUInt32BE(0), position + FRAME_HEADER_BYTES);
    const isCommit = frame.readUInt32BE(4) !== 0;
    if (isCommit) {
      for (const [page, at] of pending) committed.set(page, at);
      pending.clear();
    }
    await host.pause();
  }
  return committed;
}

/** It runs on from the log's header through all frames. */
class Checksum {
  private first = 0;
  private second = 0;

  constructor(private readonly isLittleEndian: boolean) {}

  add(bytes: Buffer): void {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; at += 8) {
      this.first = (this.first + words.getInt32(at, this.isLittleEndian) + this.second) | 0;
      this.second = (this.second + words.getInt32(at + 4, this.isLittleEndian) + this.first) | 0;
    }
  }

  isAt(bytes: Buffer, offset: number): boolean {
    return bytes.readInt32BE(offset) === this.first && bytes.readInt32BE(offset + 4) === this.second;
  }
}
