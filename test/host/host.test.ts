import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Host } from '../../src/host/host.js';
import { Machine } from '../../src/host/machine.js';
import { readUserFile } from '../../src/files/user-file.js';
import { fakeHost, link, tempFile } from '../support/fake-host.js';

test('each root is mapped, and a path that only starts like one is not', () => {
  const { host } = fakeHost({ '/proc/a': 'proc', '/sys/a': 'sys', '/run/udev/data/a': 'udev', '/processes': 'root' });
  expect(['/proc/a', '/sys/a', '/run/udev/data/a', '/processes'].map((path) => host.read(path))).toEqual([
    'proc',
    'sys',
    'udev',
    'root',
  ]);
});

test("links are resolved inside the host's root, and cannot leave it", () => {
  const { host, faults } = fakeHost({
    '/etc/resolv.conf': link('/run/resolve/stub.conf'),
    '/run/resolve/stub.conf': 'host',
    '/etc/up': link('../../../../../../etc/passwd'),
    '/etc/loop': link('loop'),
  });
  expect(host.read('/etc/resolv.conf')).toBe('host');
  expect(host.readLink('/etc/resolv.conf')).toBe('/run/resolve/stub.conf');
  expect(host.read('/etc/up')).toBeUndefined();
  expect(host.read('/etc/loop')).toBeUndefined();
  expect(faults).toEqual(['/etc/loop: too many symbolic links encountered']);
});

test('a path longer than the kernel takes is a fault, also where it would resolve to a short one', () => {
  const { host, faults } = fakeHost({ '/etc/name': 'a' });
  expect(host.read(`/etc${'/'.repeat(4096)}name`)).toBeUndefined();
  expect(faults).toEqual([expect.stringMatching(/name too long$/)]);
});

test('a link that is pointed elsewhere is followed anew', () => {
  const { host, write } = fakeHost({ '/etc/name': link('/a'), '/a': 'a', '/b': 'b' });
  expect(host.read('/etc/name')).toBe('a');
  write({ '/etc/name': null });
  write({ '/etc/name': link('/b') });
  expect(host.read('/etc/name')).toBe('b');
});

test('a file is parsed once in a collection, and afresh in the next', async () => {
  const { host, root, machine } = fakeHost({ '/proc/a': 'old' });
  expect(host.parse('/proc/a', String)).toBe('old');
  writeFileSync(`${root}/proc/a`, 'new');
  expect(host.parse('/proc/a', String)).toBe('old');
  await machine.beginCollection();
  expect(host.parse('/proc/a', String)).toBe('new');
});

test('a file may appear, be replaced and go, without a fault', async () => {
  const { host, root, write, faults } = fakeHost({ '/sys/b': 'replaced' });
  const both = async () => [host.read('/sys/a'), await host.readSlow('/sys/a')];
  expect(await both()).toEqual([undefined, undefined]);
  write({ '/sys/a': 'here' });
  expect(await both()).toEqual(['here', 'here']);
  renameSync(`${root}/sys/b`, `${root}/sys/a`);
  write({});
  expect(await both()).toEqual(['replaced', 'replaced']);
  write({ '/sys/a': null });
  expect(await both()).toEqual([undefined, undefined]);
  expect(faults).toEqual([]);
});

test.each([0, 127, 128, 2048, 2049, 4096, 128 * 1024, 300_001])('a file of %i bytes is read whole', async (length) => {
  const text = 'abcdefg'.repeat(length).slice(0, length);
  for (const path of ['/proc/a', '/sys/a']) {
    const { host } = fakeHost({ [path]: text });
    expect([host.read(path), await host.readSlow(path)]).toEqual([text, text]);
  }
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 can be listed and then opened', () => {
  const { host, root } = fakeHost({ '/sys/class/': '' });
  const folder = Buffer.concat([Buffer.from(`${root}/sys/class/caf`), Buffer.of(0xe9)]);
  mkdirSync(folder);
  writeFileSync(Buffer.concat([folder, Buffer.from('/mtu')]), '1500');
  const [name] = host.list('/sys/class');
  expect(host.read(`/sys/class/${name}/mtu`)).toBe('1500');
});

describe('inventory', () => {
  test('is kept until its time is up or its version changes', () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { host, write } = fakeHost();
    let reads = 0;
    const read = () => ++reads;
    const ask = (version: string) => (write({}), host.inventory(read, { maxAgeMillis: 1000, version }));
    expect([ask('a'), ask('a'), ask('b')]).toEqual([1, 1, 2]);
    vi.advanceTimersByTime(1000);
    expect(ask('b')).toBe(3);
  });

  test('is read once for callers that overlap, and serves one collection only where a call failed', async () => {
    const { host, machine, write, faults } = fakeHost({ '/sys/a': link('loop'), '/sys/loop': link('loop') });
    const scan = async (reader: Host) => (await nextTurn(), reader.read('/sys/a') ?? '-');
    const derived = async (reader: Host) => `${await reader.inventory(scan)}!`;
    const other = new Host(machine, () => undefined);
    const both = () => Promise.all([host.inventory(scan), other.inventory(derived)]);
    expect([await both(), await both(), faults.length]).toEqual([['-', '-!'], ['-', '-!'], 1]);
    write({ '/sys/loop': null });
    write({ '/sys/loop': 'x' });
    expect(await both()).toEqual(['x', 'x!']);
    write({ '/sys/loop': 'y' });
    expect(await both()).toEqual(['x', 'x!']);
  });
});

test('a file past its limit is refused by name', () => {
  const path = tempFile('x'.repeat(11));
  expect(() => readUserFile(path, 10)).toThrow(`${path}: larger than the limit of 10 bytes`);
  expect(() => readUserFile(`${path}.none`, 10)).toThrow(`${path}.none: no such file or directory`);
});

describe.runIf(existsSync('/proc/self/fd'))('on the real procfs', () => {
  test('no descriptor stays open, which would keep it from being unmounted', async () => {
    const machine = new Machine();
    const host = new Host(machine, () => expect.unreachable());
    const before = readdirSync('/proc/self/fd').length;
    for (let round = 0; round < 3; round++) {
      await machine.beginCollection();
      expect([host.read('/proc/uptime'), await host.readSlow('/proc/loadavg')].join()).toMatch(/^\d.*,\d/s);
    }
    expect(readdirSync('/proc/self/fd')).toHaveLength(before);
  });

  test('a table of several pages is read whole, though each read is short', async () => {
    const sockets = Array.from({ length: 100 }, () => createSocket('udp4').bind(0, '127.0.0.1'));
    onTestFinished(() => sockets.forEach((socket) => socket.close()));
    await Promise.all(sockets.map((socket) => once(socket, 'listening')));
    const host = new Host(new Machine(), () => expect.unreachable());
    const path = '/proc/net/udp';
    for (const text of [host.read(path), await host.readSlow(path, 2 ** 20)]) {
      // A page holds 32 lines. A few can be skipped where other sockets close between two reads.
      expect(text?.split('\n').length).toBeGreaterThan(sockets.length - 10);
    }
  });
});

test('all who pause share one slice of time, however many they are', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { host } = fakeHost();
  const work = async () => {
    for (let step = 0; step < 100; step++) {
      await host.pause();
      vi.advanceTimersByTime(1);
    }
  };
  let [longestMillis, lastMillis, isDone] = [0, performance.now(), false];
  void Promise.all(Array.from({ length: 10 }, work)).then(() => (isDone = true));
  for (let turn = 0; turn < 1000 && !isDone; turn++) {
    await new Promise((resolve) => setImmediate(resolve));
    [longestMillis, lastMillis] = [Math.max(longestMillis, performance.now() - lastMillis), performance.now()];
  }
  // The slice, and the step that each had begun.
  expect([isDone, longestMillis <= 25 + 10]).toEqual([true, true]);
});
