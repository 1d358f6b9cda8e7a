import { expect, onTestFinished, test, vi } from 'vitest';
import { Host } from '../../src/host/host.js';
import { longScan, type Steps } from '../../src/host/long-scan.js';
import { fakeHost, link } from '../support/fake-host.js';

const FILES = { '/sys/version': 'a', '/sys/0': 'x', '/sys/1': 'y', '/sys/2': 'z' };

/** Each of its three steps takes a second. */
function slowScan() {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const log: (string | number)[] = [];
  function* scan(host: Host): Steps<string> {
    let text = '';
    for (const step of [0, 1, 2]) {
      log.push(step);
      text += host.read(`/sys/${step}`) ?? '-';
      vi.advanceTimersByTime(1000);
      yield;
    }
    return text;
  }
  return { log, ...longScan(scan, 60_000, (host) => host.read('/sys/version')) };
}

test('the event loop has a turn between steps, and callers that overlap share one scan', async () => {
  const { log, inTurns, now } = slowScan();
  const { host, machine } = fakeHost(FILES);
  setImmediate(() => log.push('request'));
  expect(await Promise.all([inTurns(host), inTurns(new Host(machine, () => undefined))])).toEqual(['xyz', 'xyz']);
  expect(now(host)).toBe('xyz');
  expect(log).toEqual([0, 'request', 1, 2]);
});

test('a caller that cannot wait finishes the scan that is under way', async () => {
  const { log, inTurns, now } = slowScan();
  const { host } = fakeHost(FILES);
  const waiting = inTurns(host);
  expect([now(host), await waiting, log]).toEqual(['xyz', 'xyz', [0, 1, 2]]);
});

test('the facts are kept until their version changes or their time is up', async () => {
  const { inTurns } = slowScan();
  const { host, write } = fakeHost(FILES);
  await inTurns(host);
  write({ '/sys/0': 'X' });
  expect(await inTurns(host)).toBe('xyz');
  write({ '/sys/version': 'b', '/sys/1': 'Y' });
  expect(await inTurns(host)).toBe('XYz');
  write({ '/sys/2': 'Z' });
  vi.advanceTimersByTime(60_000);
  expect(await inTurns(host)).toBe('XYZ');
});

test('a scan in which a call failed serves one collection only', async () => {
  const { inTurns, now } = slowScan();
  const { host, write, faults } = fakeHost({ ...FILES, '/sys/1': link('loop'), '/sys/loop': link('loop') });
  expect([await inTurns(host), now(host), faults.length]).toEqual(['x-z', 'x-z', 1]);
  write({ '/sys/loop': null });
  write({ '/sys/loop': 'y' });
  expect(await inTurns(host)).toBe('xyz');
});

test('a reader that waited for a scan that failed is not reused either', async () => {
  const { inTurns } = slowScan();
  const { host, machine } = fakeHost({ ...FILES, '/sys/2': link('2') });
  const other = new Host(machine, () => undefined);
  const notReused = vi.spyOn(other, 'readsElsewhere');
  expect(await Promise.all([inTurns(host), inTurns(other)])).toEqual(['xy-', 'xy-']);
  expect(notReused).toHaveBeenCalled();
});
