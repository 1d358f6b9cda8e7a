import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BlockingCalls } from '../../src/host/blocking-calls.js';
import { TimeoutError } from '../../src/host/deadline.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function hungCall() {
  let answer: (value: string) => void = () => undefined;
  const start = vi.fn(() => new Promise<string>((resolve) => (answer = resolve)));
  return { start, answer: (value: string) => answer(value) };
}

const outcome = (call: Promise<string>) =>
  call.catch((error) => (error instanceof TimeoutError ? 'timeout' : error.message));

async function after(millis: number, call: Promise<string>) {
  let result = 'pending';
  void outcome(call).then((settled) => (result = settled));
  await vi.advanceTimersByTimeAsync(millis);
  return result;
}

test('a hung call is waited for once, made once, and made again when it has returned', async () => {
  const calls = new BlockingCalls(4);
  const { start, answer } = hungCall();
  expect(await after(1001, calls.run('a', start, 1000))).toBe('timeout');
  expect(await after(0, calls.run('a', start, 1000))).toBe('timeout');
  expect(start).toHaveBeenCalledTimes(1);

  answer('stale');
  await vi.advanceTimersByTimeAsync(0);
  expect(
    await after(
      0,
      calls.run('a', async () => 'fresh', 1000),
    ),
  ).toBe('fresh');
});

test("a caller's deadline ends its wait, and the next caller gives the call a short second chance", async () => {
  const calls = new BlockingCalls(4);
  const { start, answer } = hungCall();
  expect(await after(101, calls.run('a', start, 1000, performance.now() + 100))).toBe('timeout');
  expect(await after(260, calls.run('a', start, 1000))).toBe('timeout');
  const third = calls.run('a', start, 1000);
  await vi.advanceTimersByTimeAsync(200);
  answer('late');
  expect(await after(0, third)).toBe('late');
});

test('hung calls hold no more than the allowed threads, and the rest take turns on what is left', async () => {
  const calls = new BlockingCalls(3);
  const hung = [hungCall(), hungCall()];
  hung.forEach(({ start }, index) => void outcome(calls.run(`hung${index}`, start, 1000)));
  let running = 0;
  let mostRunning = 0;
  const healthy = async () => {
    mostRunning = Math.max(mostRunning, ++running);
    await new Promise((resolve) => setTimeout(resolve, 1));
    running--;
    return 'ok';
  };
  const all = Promise.all(Array.from({ length: 50 }, (_, index) => calls.run(`healthy${index}`, healthy, 1000)));
  expect(
    await after(
      500,
      all.then((results) => [...new Set(results)].join()),
    ),
  ).toBe('ok');
  expect(mostRunning).toBe(1);
});

test('an error is passed on, and frees the thread', async () => {
  const calls = new BlockingCalls(1);
  expect(
    await after(
      0,
      calls.run('a', () => Promise.reject(new Error('EIO')), 1000),
    ),
  ).toBe('EIO');
  expect(
    await after(
      0,
      calls.run('b', async () => 'ok', 1000),
    ),
  ).toBe('ok');
});

test('a step of the wall clock neither ends nor extends a wait', async () => {
  const call = new BlockingCalls(1).run('a', hungCall().start, 1000);
  vi.setSystemTime(Date.now() + 86_400_000);
  expect(await after(500, call)).toBe('pending');
  vi.setSystemTime(0);
  expect(await after(501, call)).toBe('timeout');
});

test('time in a queue counts only while the queue stands still', async () => {
  const calls = new BlockingCalls(1);
  const slow = () => new Promise<string>((resolve) => setTimeout(resolve, 600, 'ok'));
  const moving = Promise.all(['a', 'b', 'c', 'd'].map((key) => calls.run(key, slow, 1000)));
  const results = moving.then((texts) => texts.join());
  expect(await after(4 * 600, results)).toBe('ok,ok,ok,ok');

  void outcome(calls.run('hung', hungCall().start, 1000));
  expect(await after(1001, calls.run('behind', slow, 1000))).toBe('timeout');
  expect(await after(0, calls.run('behind', slow, 1000))).toBe('timeout');
});
