import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Queue } from '../../src/otlp/queue.js';
import { decodeRecord, encodeRecord } from '../../src/otlp/spool/record.js';
import { Spool } from '../../src/otlp/spool/spool.js';
import { tempFolder } from '../support/fake-host.js';
import { batchOf, recordingLogger } from './support.js';

vi.mock('node:fs', async (original) => {
  const actual = await original<typeof fs>();
  return { ...actual, writeFileSync: vi.fn(actual.writeFileSync) };
});

/** Until the returned function is called, each write stops after a few bytes. */
function fillDisk() {
  const write = vi.mocked(fs.writeFileSync).mockImplementation((path) => {
    fs.appendFileSync(path, 'SYS');
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  onTestFinished(() => void write.mockReset());
  return () => write.mockReset();
}

async function spooled(directory = tempFolder(), maxBytes = Infinity) {
  const { logger, logs } = recordingLogger();
  const spool = await Spool.open(directory);
  onTestFinished(() => spool.close());
  const queue = new Queue({ maxMemoryBytes: Infinity, disk: { spool, maxBytes }, logger });
  const files = () => fs.readdirSync(directory).filter((name) => !name.startsWith('lock-'));
  return { queue, logs, directory, files };
}

function add(queue: Queue, ...texts: string[]) {
  for (const text of texts) queue.add(batchOf(text, 10));
}

function drain(queue: Queue): string[] {
  const texts: string[] = [];
  for (let waiting = queue.oldest(); waiting !== undefined && texts.length < 10_000; waiting = queue.oldest()) {
    texts.push(gunzipSync(waiting.batch.gzipped).toString());
    waiting.settle();
  }
  return texts;
}

describe('in memory', () => {
  const queueFor = (count: number) =>
    new Queue({ maxMemoryBytes: count * batchOf('a').gzipped.length, ...recordingLogger() });

  test('the oldest are dropped, and counted', () => {
    const queue = queueFor(2);
    add(queue, 'a', 'b', 'c', 'd');
    expect([drain(queue), queue.droppedPoints, queue.memoryBytes]).toEqual([['c', 'd'], 20, 0]);
  });

  test('settling one that was dropped meanwhile leaves the next', () => {
    const queue = queueFor(0);
    add(queue, 'a');
    const sending = queue.oldest();
    add(queue, 'b');
    sending?.settle();
    expect(drain(queue)).toEqual(['b']);
  });
});

describe('with a spool', () => {
  test('a request is on disk before it is sent, and is replayed before newer ones', async () => {
    const first = await spooled();
    add(first.queue, 'a', 'b', 'c');
    expect([first.files().length, first.queue.memoryBytes]).toEqual([3, 0]);
    expect(fs.statSync(join(first.directory, first.files()[0] ?? '')).mode & 0o777).toBe(0o600);
    first.queue.oldest()?.settle();
    first.queue.close();

    const { queue, files } = await spooled(first.directory);
    add(queue, 'd');
    expect([drain(queue), files(), queue.spoolBytes]).toEqual([['b', 'c', 'd'], [], 0]);
  });

  test('version 1 of the format is read, and other files are left alone', async () => {
    const directory = tempFolder();
    fs.cpSync(new URL('samples/spool-v1', import.meta.url), directory, { recursive: true });
    fs.writeFileSync(join(directory, '000000000000008-1-1.v2'), 'x');
    const { queue, files } = await spooled(directory);
    expect(queue.oldest()?.batch).toMatchObject({ protocol: 'http/protobuf', pointCount: 3 });
    expect(drain(queue)).toEqual(['\n\0', '{"resourceMetrics":[]}']);
    expect(files()).toEqual(['000000000000008-1-1.v2']);
  });

  test('every cut and every flipped bit is noticed', () => {
    const record = encodeRecord(batchOf('text'));
    expect(decodeRecord(record)).toEqual(batchOf('text'));
    for (let bit = 0; bit < record.length * 8; bit++) {
      const flipped = Buffer.from(record);
      flipped.writeUInt8(flipped.readUInt8(bit >> 3) ^ (1 << (bit % 8)), bit >> 3);
      expect(decodeRecord(flipped) ?? decodeRecord(record.subarray(0, bit >> 3))).toBeUndefined();
    }
  });

  test.each<[string, (path: string) => void]>([
    ['torn', (path) => fs.truncateSync(path, 20)],
    ['overwritten', (path) => fs.writeFileSync(path, Buffer.alloc(2 ** 20))],
    ['deleted', (path) => fs.rmSync(path)],
  ])('a record that is %s costs that record', async (_, damage) => {
    const { queue, directory, files, logs } = await spooled();
    add(queue, 'a', 'b', 'c');
    damage(join(directory, files().sort()[1] ?? ''));
    expect([drain(queue), queue.droppedPoints, files()]).toEqual([['a', 'c'], 10, []]);
    expect(logs).toEqual([expect.stringContaining('damaged record')]);
  });

  test('past its size the oldest are dropped, in order however many wait', async () => {
    const { queue, files, logs } = await spooled(tempFolder(), 4500 * 4096);
    const texts = Array.from({ length: 5000 }, (_, index) => String(index));
    add(queue, ...texts);
    expect([files().length, queue.droppedPoints, logs.length]).toEqual([4500, 5000, 1]);
    expect(drain(queue)).toEqual(texts.slice(500));
  });

  test('a full disk falls back to memory, says so, and is used again', async () => {
    const { queue, files, logs } = await spooled();
    add(queue, 'a');
    const makeRoom = fillDisk();
    add(queue, 'b', 'c');
    expect([files().length, queue.pointsInMemory, queue.isSpoolFailing]).toEqual([1, 20, true]);
    expect(logs).toEqual([expect.stringMatching(/keeping readings in memory.*no space left/)]);
    makeRoom();
    add(queue, 'd');
    expect([files().length, queue.pointsInMemory, queue.isSpoolFailing]).toEqual([4, 0, false]);
    expect(drain(queue)).toEqual(['a', 'b', 'c', 'd']);
  });

  test('what is being sent from memory is not also written', async () => {
    const { queue } = await spooled();
    const makeRoom = fillDisk();
    add(queue, 'a');
    const sending = queue.oldest();
    makeRoom();
    add(queue, 'b');
    sending?.settle();
    expect(drain(queue)).toEqual(['b']);
  });

  test.each(['short', 'long'.repeat(40)])('a directory serves one agent at a time: %s', async (name) => {
    const { queue, directory } = await spooled(join(tempFolder(), name));
    await expect(Spool.open(directory)).rejects.toThrow('another agent is using it');
    await expect(Spool.open(directory)).rejects.toThrow('another agent is using it');
    queue.close();
    expect(fs.readdirSync(directory)).toEqual([]);
    await spooled(directory);
  });
});
