import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { silentLogger } from '../../src/log/logger.js';
import { Delivery } from '../../src/otlp/delivery.js';
import { Queue } from '../../src/otlp/queue.js';
import type { Outcome } from '../../src/otlp/transport/reply.js';
import { batchOf, recordingLogger } from './support.js';

const ACCEPTED: Outcome = { kind: 'accepted', rejectedPoints: 0, problem: undefined };
const DOWN: Outcome = { kind: 'retry', problem: 'status 503' };

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Batches are told apart by their number of points. After `outcomes`, everything is accepted. */
async function deliver(pointCounts: number[], outcomes: Outcome[]) {
  const { logger, logs } = recordingLogger();
  const tries: [millis: number, pointCount: number][] = [];
  const delivery = new Delivery({
    queue: new Queue({ maxMemoryBytes: Infinity, logger }),
    send: async ({ pointCount }) => outcomes[tries.push([Date.now(), pointCount]) - 1] ?? ACCEPTED,
    probe: () => batchOf('', 0),
    maxBackoffMillis: 4000,
    logger,
  });
  await Promise.all(pointCounts.map((pointCount) => delivery.add(batchOf('', pointCount))));
  return { delivery, tries, logs };
}

test.each([
  [0, [0, 500, 1500, 3500, 5500, 5500]],
  [1, [0, 1000, 3000, 7000, 11_000, 11_000]],
])('retries back off, with jitter %d, and keep their order', async (random, times) => {
  vi.spyOn(Math, 'random').mockReturnValue(random);
  const { delivery, tries, logs } = await deliver([1, 2], [DOWN, DOWN, DOWN, DOWN]);
  await vi.advanceTimersByTimeAsync(1);
  expect(delivery.lastProblem).toBe('status 503');
  await vi.runAllTimersAsync();
  expect(tries).toEqual(times.map((millis, index) => [millis, index < 5 ? 1 : 2]));
  expect(delivery).toMatchObject({ sentPoints: 3, failedRequests: 4, lastProblem: undefined });
  expect(logs).toEqual([expect.stringContaining('will be retried'), expect.stringContaining('works again')]);
});

test.each([
  [20_000, 20_000],
  [Infinity, 900_000],
])('a wait of %d ms that the receiver asks for holds against new readings and a flush', async (afterMillis, waited) => {
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
  const { delivery, tries } = await deliver([1], [{ ...DOWN, afterMillis }]);
  await vi.advanceTimersByTimeAsync(5000);
  await delivery.add(batchOf('', 2));
  await delivery.flush();
  await vi.runAllTimersAsync();
  expect(tries.map(([millis]) => millis)).toEqual([0, waited + 250, waited + 250]);
});

test('a flush cuts a backoff short', async () => {
  const { delivery } = await deliver([1, 2], [DOWN]);
  await vi.advanceTimersByTimeAsync(1);
  await delivery.flush();
  expect(delivery.sentPoints).toBe(3);
});

test('refusals and rejected points are counted and logged, and block nothing', async () => {
  const partly = (rejectedPoints: number): Outcome => ({ kind: 'accepted', rejectedPoints, problem: 'too old' });
  const { delivery, tries, logs } = await deliver(
    [1, 10, 100, 1000],
    [{ kind: 'refused', problem: 'status 400' }, partly(3), partly(999)],
  );
  await delivery.flush();
  expect(tries).toHaveLength(4);
  expect(delivery).toMatchObject({ sentPoints: 1007, rejectedPoints: 104, failedRequests: 1 });
  expect(logs).toEqual([expect.stringContaining('status 400'), expect.stringContaining('too old')]);
});

test("memory stays flat through a day's outage, and every point is accounted for", async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const usedBytes = () => {
    // The second run waits for the buffers that the first one frees.
    collectGarbage();
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  let outcome: Outcome = DOWN;
  const queue = new Queue({ maxMemoryBytes: 2 ** 20, logger: silentLogger });
  const delivery = new Delivery({
    queue,
    send: async () => outcome,
    probe: () => batchOf(''),
    maxBackoffMillis: 5000,
    logger: silentLogger,
  });
  const pushEverySecond = async (hours: number) => {
    for (let second = 0; second < hours * 3600; second++) {
      await delivery.add({ protocol: 'http/protobuf', pointCount: 1, gzipped: Buffer.alloc(8192) });
      vi.advanceTimersByTime(1000);
      await Promise.resolve();
    }
  };

  await pushEverySecond(1);
  const afterAnHour = usedBytes();
  await pushEverySecond(23);
  expect(usedBytes() - afterAnHour).toBeLessThan(2 ** 21);
  expect(delivery.failedRequests).toBeGreaterThan(10_000);
  outcome = ACCEPTED;
  await vi.runAllTimersAsync();
  expect(delivery.sentPoints).toBeGreaterThanOrEqual(128);
  expect(delivery.sentPoints + queue.droppedPoints).toBe(86_400);
}, 120_000);
