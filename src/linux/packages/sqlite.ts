// Just enough of SQLite's file format to walk one table, a page at a time. Node.js has no SQLite before version 22.
import type { Host } from '../../host/host.js';
import { FILE_HEADER_BYTES, withPages, type Pages } from './sqlite-pages.js';

const SCHEMA_PAGE = 1;
const [INTERIOR_PAGE, LEAF_PAGE] = [0x05, 0x0d];
const MAX_ROW_BYTES = 64 * 2 ** 20;

/** By serial type, up to the first blob. */
const FIXED_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

export type SqliteValue = Buffer | string | number | null;

/** A row costs nothing until `readRow` is called, which must be during the visit. */
type VisitRow = (readRow: () => SqliteValue[]) => void;

/** True where the table was read to its end. */
export async function scanSqliteTable(host: Host, path: string, table: string, visit: VisitRow): Promise<boolean> {
  const isWhole = await withPages(host, path, async (pages) => {
    const schema: SqliteValue[][] = [];
    await walk(host, pages, SCHEMA_PAGE, (readRow) => schema.push(readRow()));
    const [, , , rootPage] = schema.find(([type, name]) => type === 'table' && name === table) ?? [];
    if (typeof rootPage !== 'number') throw new Error(`no table ${table}`);
    await walk(host, pages, rootPage, visit);
    return true;
  });
  return isWhole ?? false;
}

async function walk(host: Host, pages: Pages, rootPage: number, visit: VisitRow): Promise<void> {
  const page = Buffer.alloc(pages.pageBytes);
  const seen = new Set<number>();
  const waiting = [rootPage];
  for (let number = waiting.pop(); number !== undefined; number = waiting.pop()) {
    pages.read(number, page);
    const start = number === SCHEMA_PAGE ? FILE_HEADER_BYTES : 0;
    const isLeaf = page[start] === LEAF_PAGE;
    if (seen.has(number) || !(isLeaf || page[start] === INTERIOR_PAGE)) throw new Error(`page ${number} is damaged`);
    seen.add(number);
    const cells = Array.from({ length: page.readUInt16BE(start + 3) }, (_, index) =>
      page.readUInt16BE(start + (isLeaf ? 8 : 12) + 2 * index),
    );
    if (isLeaf) for (const cell of cells) visit(() => parseRecord(readPayload(pages, page, cell)));
    else waiting.push(page.readUInt32BE(start + 8), ...cells.map((cell) => page.readUInt32BE(cell)).reverse());
    await host.pause();
  }
}

/** What does not fit into its cell goes on in a chain of pages, each of which starts with the number of the next. */
function readPayload(pages: Pages, page: Buffer, cell: number): Buffer {
  const [size, rowIdAt] = readVarint(page, cell);
  const [, start] = readVarint(page, rowIdAt);
  if (size > MAX_ROW_BYTES) throw new Error(`a row is larger than the limit of ${MAX_ROW_BYTES} bytes`);
  const payload = Buffer.alloc(size);
  let length = page.copy(payload, 0, start, start + localBytes(size, pages.usableBytes));
  if (length === size) return payload;
  const overflow = Buffer.alloc(pages.pageBytes);
  for (let next = page.readUInt32BE(start + length); length < size; next = overflow.readUInt32BE(0)) {
    pages.read(next, overflow);
    length += overflow.copy(payload, length, 4, pages.usableBytes);
  }
  return payload;
}

/** The format's rule for how much of a payload stays in a table's leaf. */
function localBytes(size: number, usableBytes: number): number {
  const most = usableBytes - 35;
  if (size <= most) return size;
  const least = Math.floor(((usableBytes - 12) * 32) / 255) - 23;
  const fillingLastPage = least + ((size - least) % (usableBytes - 4));
  return fillingLastPage <= most ? fillingLastPage : least;
}

function parseRecord(payload: Buffer): SqliteValue[] {
  const [headerBytes, firstType] = readVarint(payload, 0);
  const values: SqliteValue[] = [];
  for (let typeAt = firstType, valueAt = headerBytes; typeAt < headerBytes;) {
    const [type, nextType] = readVarint(payload, typeAt);
    const length = FIXED_BYTES[type] ?? Math.floor((type - 12) / 2);
    values.push(parseValue(type, payload.subarray(valueAt, valueAt + length)));
    typeAt = nextType;
    valueAt += length;
  }
  return values;
}

function parseValue(type: number, bytes: Buffer): SqliteValue {
  if (type >= 12) return type % 2 === 0 ? bytes : bytes.toString();
  if (type === 8 || type === 9) return type - 8;
  if (type === 7) return bytes.readDoubleBE();
  if (type === 6) return Number(bytes.readBigInt64BE());
  return bytes.length === 0 ? null : bytes.readIntBE(0, bytes.length);
}

/** Seven bits from each byte for as long as its top bit is set, and all eight from a ninth. */
function readVarint(bytes: Buffer, offset: number): [value: number, end: number] {
  let value = 0;
  for (let at = offset; at < offset + 8; at++) {
    const byte = bytes.readUInt8(at);
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return [value, at + 1];
  }
  return [value * 256 + bytes.readUInt8(offset + 8), offset + 9];
}
