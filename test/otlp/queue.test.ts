import * as fs from 'node:fs';
import * as promises from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { DISK_TIMEOUT_MILLIS } from '../../src/host/disk-calls.js';
import { Queue } from '../../src/otlp/queue.js';
import { decodeRecord, encodeRecord } from '../../src/otlp/spool/record.js';
import { Spool } from '../../src/otlp/spool/spool.js';
import { tempFolder } from '../support/fake-host.js';
import { batchOf, recordingLogger } from './support.js';

vi.mock('node:fs/promises', async (original) => {
  const actual = await original<typeof promises>();
  return { ...actual, writeFile: vi.fn(actual.writeFile), open: vi.fn(actual.open) };
});

// No call is overdue on a loaded machine, unless a test moves the clock.
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => {
  vi.useRealTimers();
  vi.resetAllMocks();
});

/** Until the returned function is called, each write stops after a few bytes. */
function fillDisk() {
  const write = vi.mocked(promises.writeFile).mockImplementation(async (path) => {
    fs.appendFileSync(String(path), 'SYS');
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  return () => write.mockReset();
}

/** The next call of that name waits for the returned function, and is then made. */
function hangNext(name: 'writeFile' | 'open') {
  const call = vi.mocked(promises[name] as (...args: unknown[]) => Promise<unknown>);
  let free = () => {};
  const freed = new Promise<void>((resolve) => (free = resolve));
  call.mockImplementationOnce((...args) => freed.then(() => call(...args)));
  return free;
}

async function overdue<T>(work: Promise<T>): Promise<T> {
  return (await Promise.all([work, vi.advanceTimersByTimeAsync(DISK_TIMEOUT_MILLIS)]))[0];
}

/** Tries once in each turn of the event loop, for work that goes on in the background. */
async function until(isDone: () => Promise<boolean>) {
  for (let turn = 0; turn < 1e6 && !(await isDone()); turn++) await new Promise(setImmediate);
}

async function spooled(directory = tempFolder(), maxBytes = Infinity) {
  const { logger, logs } = recordingLogger();
  const spool = await Spool.open(directory);
  onTestFinished(() => spool.close());
  const queue = new Queue({ maxMemoryBytes: Infinity, disk: { spool, maxBytes }, logger });
  const files = () => fs.readdirSync(directory).filter((name) => !name.startsWith('lock-'));
  return { queue, logs, directory, files };
}

async function add(queue: Queue, ...texts: string[]) {
  for (const text of texts) await queue.add(batchOf(text, 10));
}

async function drain(queue: Queue): Promise<string[]> {
  const texts: string[] = [];
  for (
    let waiting = await queue.oldest();
    waiting !== undefined && texts.length < 10_000;
    waiting = await queue.oldest()
  ) {
    texts.push(gunzipSync(waiting.batch.gzipped).toString());
    await waiting.settle();
  }
  return texts;
}

describe('in memory', () => {
  const queueFor = (count: number) =>
    new Queue({ maxMemoryBytes: count * batchOf('a').gzipped.length, ...recordingLogger() });

  test('the oldest are dropped, and counted', async () => {
    const queue = queueFor(2);
    await add(queue, 'a', 'b', 'c', 'd');
    expect([await drain(queue), queue.droppedPoints, queue.memoryBytes]).toEqual([['c', 'd'], 20, 0]);
  });

  test('settling one that was dropped meanwhile leaves the next', async () => {
    const queue = queueFor(0);
    await add(queue, 'a');
    const sending = await queue.oldest();
    await add(queue, 'b');
    await sending?.settle();
    expect(await drain(queue)).toEqual(['b']);
  });
});

describe('with a spool', () => {
  test('a request is on disk before it is sent, and is replayed before newer ones', async () => {
    const first = await spooled();
    await add(first.queue, 'a', 'b', 'c');
    expect([first.files().length, first.queue.memoryBytes]).toEqual([3, 0]);
    expect(fs.statSync(join(first.directory, first.files()[0] ?? '')).mode & 0o777).toBe(0o600);
    await (await first.queue.oldest())?.settle();
    await first.queue.close();

    const { queue, files } = await spooled(first.directory);
    await add(queue, 'd');
    expect([await drain(queue), files(), queue.spoolBytes]).toEqual([['b', 'c', 'd'], [], 0]);
  });

  test('version 1 of the format is read, and other files are left alone', async () => {
    const directory = tempFolder();
    fs.cpSync(new URL('samples/spool-v1', import.meta.url), directory, { recursive: true });
    fs.writeFileSync(join(directory, '000000000000008-1-1.v2'), 'x');
    const { queue, files } = await spooled(directory);
    expect((await queue.oldest())?.batch).toMatchObject({ protocol: 'http/protobuf', pointCount: 3 });
    expect(await drain(queue)).toEqual(['\n\0', '{"resourceMetrics":[]}']);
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
    await add(queue, 'a', 'b', 'c');
    damage(join(directory, files().sort()[1] ?? ''));
    expect([await drain(queue), queue.droppedPoints, files()]).toEqual([['a', 'c'], 10, []]);
    expect(logs).toEqual([expect.stringContaining('damaged record')]);
  });

  test.each(['EACCES', 'EPERM', 'EIO'])(
    'a record that gives %s is kept for the next start, and the others are sent',
    async (code) => {
      const { queue, directory, files, logs } = await spooled();
      await add(queue, 'a', 'b', 'c');
      const [oldest] = files().sort();
      vi.mocked(promises.open).mockRejectedValueOnce(Object.assign(new Error('the cause'), { code }));
      expect([await drain(queue), queue.droppedPoints, files()]).toEqual([['b', 'c'], 0, [oldest]]);
      expect(logs).toEqual([expect.stringContaining(`${directory}/${oldest} problem="the cause"`)]);
      await queue.close();
      expect(await drain((await spooled(directory)).queue)).toEqual(['a']);
    },
  );

  test('past its size the oldest are dropped, in order however many wait', async () => {
    const { queue, files, logs } = await spooled(tempFolder(), 4500 * 4096);
    const texts = Array.from({ length: 5000 }, (_, index) => String(index));
    await add(queue, ...texts);
    expect([files().length, queue.droppedPoints, logs.length]).toEqual([4500, 5000, 1]);
    expect(await drain(queue)).toEqual(texts.slice(500));
  }, 120_000);

  test('a full disk falls back to memory, says so, and is used again', async () => {
    const { queue, files, logs } = await spooled();
    await add(queue, 'a');
    const makeRoom = fillDisk();
    await add(queue, 'b', 'c');
    expect([files().length, queue.pointsInMemory, queue.isSpoolFailing]).toEqual([1, 20, true]);
    expect(logs).toEqual([expect.stringMatching(/keeping readings in memory.*no space left/)]);
    makeRoom();
    await add(queue, 'd');
    expect([files().length, queue.pointsInMemory, queue.isSpoolFailing]).toEqual([4, 0, false]);
    expect(await drain(queue)).toEqual(['a', 'b', 'c', 'd']);
  });

  test('a write that hangs is waited for once, and leaves no second copy', async () => {
    const { queue, files, logs } = await spooled();
    const free = hangNext('writeFile');
    await overdue(add(queue, 'a', 'b'));
    expect([await drain(queue), queue.isSpoolFailing]).toEqual([['a', 'b'], true]);
    expect(logs).toEqual([expect.stringMatching(/keeping readings in memory.*no answer in time/)]);
    free();
    await until(async () => {
      await drain(queue);
      await add(queue, 'c');
      return !queue.isSpoolFailing;
    });
    expect([await drain(queue), files()]).toEqual([['c'], []]);
  });

  test('a read that hangs costs no record, and newer ones wait behind it', async () => {
    const { queue } = await spooled();
    await add(queue, 'a', 'b');
    const free = hangNext('open');
    await expect(overdue(queue.oldest())).rejects.toThrow('no answer in time');
    await add(queue, 'c');
    await expect(queue.oldest()).rejects.toThrow('no answer in time');
    free();
    await until(() => queue.oldest().then(Boolean, () => false));
    expect([await drain(queue), queue.droppedPoints]).toEqual([['a', 'b', 'c'], 0]);
  });

  test('requests that are added while others are sent keep their order', async () => {
    const { queue } = await spooled();
    const texts = Array.from({ length: 50 }, (_, index) => String(index));
    await add(queue, ...texts.slice(0, 10));
    const [early] = await Promise.all([drain(queue), add(queue, ...texts.slice(10))]);
    expect([...early, ...(await drain(queue))]).toEqual(texts);
  });

  test('what is being sent from memory is not also written', async () => {
    const { queue } = await spooled();
    const makeRoom = fillDisk();
    await add(queue, 'a');
    const sending = await queue.oldest();
    makeRoom();
    await add(queue, 'b');
    await sending?.settle();
    expect(await drain(queue)).toEqual(['b']);
  });

  test.each(['short', 'long'.repeat(40)])('a directory serves one agent at a time: %s', async (name) => {
    const { queue, directory } = await spooled(join(tempFolder(), name));
    await expect(Spool.open(directory)).rejects.toThrow('another agent is using it');
    await expect(Spool.open(directory)).rejects.toThrow('another agent is using it');
    await queue.close();
    expect(fs.readdirSync(directory)).toEqual([]);
    await spooled(directory);
  });
});
