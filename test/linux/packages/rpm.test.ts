// Databases laid out by hand, from sqlite.org/fileformat2.html and rpm's description of its header format.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packages } from '../../../src/collectors/packages/packages.js';
import { readPackages } from '../../../src/linux/packages/packages.js';
import { collect, only } from '../../support/collect.js';
import { fakeHost } from '../../support/fake-host.js';

const DATABASE = '/var/lib/rpm/rpmdb.sqlite';
const PAGE_BYTES = 512;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

const varint = (value: number) => (value < 128 ? Buffer.of(value) : Buffer.of(0x80 | (value >> 7), value & 0x7f));
const page = (...parts: Buffer[]) => Buffer.concat([...parts, Buffer.alloc(PAGE_BYTES)], PAGE_BYTES);

/** Strings become a string array, and numbers 32-bit integers. */
function header(tags: Record<number, string[] | number[]>): Buffer {
  const index: Buffer[] = [];
  let data = Buffer.alloc(0);
  for (const [tag, values] of Object.entries(tags)) {
    const isText = typeof values[0] === 'string';
    index.push(words(Number(tag), isText ? 8 : 4, data.length, values.length));
    data = Buffer.concat([data, isText ? Buffer.from(`${values.join('\0')}\0`) : words(...(values as number[]))]);
  }
  return Buffer.concat([words(index.length, data.length), ...index, data]);
}

/** A null in place of the key, then the blob. */
function row(blob: Buffer): Buffer {
  const type = varint(12 + 2 * blob.length);
  return Buffer.concat([Buffer.of(2 + type.length, 0), type, blob]);
}

const cell = (payload: Buffer) => Buffer.concat([varint(payload.length), varint(1), payload]);

function treePage(cells: Buffer[], { start = 0, rightChild = 0 } = {}): Buffer {
  const bytes = page();
  bytes[start] = rightChild === 0 ? 0x0d : 0x05;
  bytes.writeUInt16BE(cells.length, start + 3);
  bytes.writeUInt32BE(rightChild, start + 8);
  let at = PAGE_BYTES;
  cells.forEach((content, index) => {
    content.copy(bytes, (at -= content.length));
    bytes.writeUInt16BE(at, start + (rightChild === 0 ? 8 : 12) + 2 * index);
  });
  return bytes;
}

function database(...pages: Buffer[]): Buffer {
  const schema = Buffer.concat([Buffer.of(6, 23, 29, 29, 1, 0), Buffer.from('tablePackagesPackages'), Buffer.of(2)]);
  const first = treePage([cell(schema)], { start: 100 });
  first.write('SQLite format 3\0');
  first.writeUInt16BE(PAGE_BYTES, 16);
  return Buffer.concat([first, ...pages]);
}

const leafOf = (...names: string[]) => treePage(names.map((name) => cell(row(header({ 1000: [name] })))));

/** With big-endian checksums, which the real tool writes only on such machines. */
function log(...frames: { content: Buffer; isCommit: boolean; salt?: number }[]): Buffer {
  let [first, second] = [0, 0];
  const checksum = (bytes: Buffer) => {
    for (let at = 0; at < bytes.length; at += 8) {
      first = (first + bytes.readUInt32BE(at) + second) % 2 ** 32;
      second = (second + bytes.readUInt32BE(at + 4) + first) % 2 ** 32;
    }
    return words(first, second);
  };
  const start = words(0x377f0683, 3007000, PAGE_BYTES, 0, 7, 7);
  const parts = [start, checksum(start)];
  for (const { content, isCommit, salt = 7 } of frames) {
    const numbers = words(2, isCommit ? 2 : 0);
    parts.push(numbers, words(salt, salt), checksum(Buffer.concat([numbers, content])), content);
  }
  return Buffer.concat(parts);
}

test('reads the tags of a header', async () => {
  const blob = header({
    1000: ['bash'],
    1001: ['5.2'],
    1002: ['1.fc40'],
    1003: [2],
    1004: ['The shell', 'Die Shell'],
    1009: [3_000_000_000],
    1030: [0o040755, 0o120777],
    1036: ['', 'bash'],
    1049: ['glibc', 'rpmlib(FileDigests)', 'glibc'],
    1116: [0, 1],
    1117: ['bin', 'sh'],
    1118: ['/', '/bin/'],
  });
  const { host } = fakeHost({ [DATABASE]: database(treePage([cell(row(blob))])) });
  expect(await readPackages(host, { withFiles: true })).toEqual([
    {
      manager: 'rpm',
      name: 'bash',
      version: '2:5.2-1.fc40',
      summary: 'The shell',
      sizeBytes: 3_000_000_000,
      dependencies: ['glibc'],
      files: [
        { path: '/bin', type: 'directory' },
        { path: '/bin/sh', type: 'symlink', linkTarget: 'bash' },
      ],
    },
  ]);
});

function databaseWithOverflow(name: string): Buffer {
  // Of 1,100 bytes on pages of 512, the cell keeps 39 + (1100 - 39) % 508 = 84, and two pages take 508 each.
  const payload = row(header({ 1000: [name] }));
  expect(payload.length).toBe(1100);
  return database(
    treePage([Buffer.concat([words(3), varint(2)])], { rightChild: 4 }),
    leafOf('a', 'b'),
    treePage([Buffer.concat([varint(1100), varint(3), payload.subarray(0, 84), words(6)])]),
    page(words(0), payload.subarray(592)),
    page(words(5), payload.subarray(84, 592)),
  );
}

const LONG_NAME = 'xyz'.repeat(357);

test('follows interior and overflow pages', async () => {
  const { host } = fakeHost({ [DATABASE]: databaseWithOverflow(LONG_NAME) });
  expect((await readPackages(host)).map(({ name }) => name)).toEqual(['a', 'b', LONG_NAME]);
});

const commit = (name: string) => ({ content: leafOf(name), isCommit: true });

test.each([
  ['the last commit', log(commit('first'), commit('second')), 'second'],
  ['no open transaction', log(commit('first'), { ...commit('second'), isCommit: false }), 'first'],
  ['no frame of an earlier log', log(commit('first'), { ...commit('second'), salt: 6 }), 'first'],
  ['no torn frame', Buffer.concat([log(commit('first'), commit('second')).subarray(0, -1), Buffer.of(1)]), 'first'],
  ['no cut-off frame', log(commit('first')).subarray(0, -1), 'old'],
  ['no other file', Buffer.from('something else'), 'old'],
])('takes from the write-ahead log %s', async (_, content, name) => {
  const { host } = fakeHost({ [DATABASE]: database(leafOf('old')), [`${DATABASE}-wal`]: content });
  expect(await readPackages(host)).toMatchObject([{ name }]);
});

test.each([
  ['not an SQLite database', Buffer.alloc(0)],
  ['page 2 is missing', database()],
  ['page 2 is damaged', database(page())],
  ['page 2 is damaged', database(treePage([], { rightChild: 2 }))],
])('gives no count, but the fault "%s"', async (problem, content) => {
  const { series, logs } = await collect(packages, { [DATABASE]: content });
  expect(only(series, /packages/)).toEqual({});
  expect(logs.join()).toContain(problem);
});

test('a damaged byte gives all packages or a fault, unless it changes a count of cells', async () => {
  const clean = databaseWithOverflow(LONG_NAME);
  const { host, write, faults } = fakeHost();
  await fc.assert(
    fc.asyncProperty(fc.nat(clean.length - 1), fc.nat(255), async (offset, byte) => {
      fc.pre(offset % PAGE_BYTES > 4);
      faults.length = 0;
      write({ [DATABASE]: Buffer.from(clean).fill(byte, offset, offset + 1) });
      const found = await readPackages(host, { withFiles: true });
      expect(found.length === 3 || faults.length > 0).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

/** As lib/backend/ndb/rpmpkg.c describes it, with a free slot first. */
function ndb(...names: string[]): Buffer {
  const tagged = (tag: string, ...numbers: number[]) => Buffer.concat([Buffer.from(tag), words(...numbers).swap32()]);
  const slots = Buffer.concat([
    tagged('RpmP', 0, 1, 1, 9, 0, 0, 0),
    ...Array<Buffer>(254).fill(tagged('Slot', 0, 0, 0)),
  ]);
  const blobs = names.map((name, index) => {
    const blob = header({ 1000: [name] });
    tagged('Slot', index + 1, (4096 + index * PAGE_BYTES) / 16, PAGE_BYTES / 16).copy(slots, 48 + 16 * index);
    return page(tagged('BlbS', index + 1, 1, blob.length), blob);
  });
  return Buffer.concat([slots, ...blobs]);
}

test("reads SUSE's ndb", async () => {
  const { host } = fakeHost({ '/usr/lib/sysimage/rpm/Packages.db': ndb('zypper', 'bash') });
  expect((await readPackages(host)).map(({ name }) => name)).toEqual(['bash', 'zypper']);
});

test.each([
  ['Packages.db', ndb('a', 'b').subarray(0, 4096 + PAGE_BYTES)],
  ['Packages', Buffer.alloc(8192)],
  ['Packages/', ''],
])('a database %s that cannot be read is a fault, and not empty', async (name, content) => {
  const { series, errorCount } = await collect(packages, { [`/var/lib/rpm/${name}`]: content });
  expect([only(series, /installed/), errorCount]).toEqual([{}, 1]);
});
