import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readlinkSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Host } from '../../src/host/host.js';
import { KeptFile } from '../../src/host/kept-file.js';
import { Machine } from '../../src/host/machine.js';
import { readUserFile } from '../../src/files/user-file.js';
import { fakeHost, link, tempFile, tempFolder } from '../support/fake-host.js';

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
  expect(host.readOnce(`/etc${'/'.repeat(4096)}name`)).toBeUndefined();
  expect(faults).toEqual([expect.stringMatching(/name too long$/)]);
});

test('a link that is pointed elsewhere is followed anew', () => {
  const { host, write } = fakeHost({ '/etc/name': link('/a'), '/a': 'a', '/b': 'b' });
  expect(host.read('/etc/name')).toBe('a');
  write({ '/etc/name': null });
  write({ '/etc/name': link('/b') });
  expect(host.read('/etc/name')).toBe('b');
});

test('a file is read once in a collection, and afresh in the next', () => {
  const { host, root, machine } = fakeHost({ '/proc/a': 'old' });
  expect(host.read('/proc/a')).toBe('old');
  writeFileSync(`${root}/proc/a`, 'new');
  expect(host.read('/proc/a')).toBe('old');
  machine.beginCollection();
  expect(host.read('/proc/a')).toBe('new');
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
  for (const path of ['/proc/a', '/proc/stat']) {
    const { host } = fakeHost({ [path]: text });
    const slowly = [await host.readSlow(path), await host.readSlowOnce(path, 2 ** 20)];
    expect([host.read(path), host.readOnce(path), ...slowly]).toEqual([text, text, text, text]);
  }
});

test('unchanged text is not parsed again, unless it has a fault to report', () => {
  const { host, write, faults } = fakeHost({ '/proc/a': 'good' });
  const parser = vi.fn((text: string, fault: (problem: string) => void) => (text === 'bad' ? fault('bad') : text));
  for (const text of ['good', 'good', 'bad', 'bad']) {
    write({ '/proc/a': text });
    host.parse('/proc/a', parser);
    host.parse('/proc/a', parser);
  }
  expect(parser.mock.calls.map(([text]) => text).filter((text) => text === 'good')).toHaveLength(1);
  expect(faults.length).toBeGreaterThanOrEqual(2);
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 can be listed and then opened', () => {
  const { host, root } = fakeHost({ '/sys/class/': '' });
  const folder = Buffer.concat([Buffer.from(`${root}/sys/class/caf`), Buffer.of(0xe9)]);
  mkdirSync(folder);
  writeFileSync(Buffer.concat([folder, Buffer.from('/mtu')]), '1500');
  const [name] = host.list('/sys/class');
  expect(host.read(`/sys/class/${name}/mtu`)).toBe('1500');
});

test('refreshed facts are kept until their time is up or their version changes', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { host } = fakeHost();
  let reads = 0;
  const read = () => ++reads;
  expect([host.refreshed(read, 1000, 'a'), host.refreshed(read, 1000, 'a'), host.refreshed(read, 1000, 'b')]).toEqual([
    1, 1, 2,
  ]);
  vi.advanceTimersByTime(1000);
  expect(host.refreshed(read, 1000, 'b')).toBe(3);
});

test('a file past its limit is refused by name', () => {
  const path = tempFile('x'.repeat(11));
  expect(() => readUserFile(path, 10)).toThrow(`${path}: larger than the limit of 10 bytes`);
  expect(() => readUserFile(`${path}.none`, 10)).toThrow(`${path}.none: no such file or directory`);
});

describe.runIf(existsSync('/proc/self/fd'))('descriptors on the real procfs', () => {
  const PATHS = ['/proc/uptime', '/proc/loadavg', '/proc/version'];
  const kept = () =>
    readdirSync('/proc/self/fd').filter(
      (fd) => existsSync(`/proc/self/fd/${fd}`) && PATHS.includes(readlinkSync(`/proc/self/fd/${fd}`)),
    );

  test('are kept from the second read, within the budget, and closed when they fall out of use', () => {
    const machine = new Machine({ maxKeptDescriptors: 2, sysfs: tempFolder() });
    const host = new Host(machine, () => expect.unreachable());
    const counts = [true, true, true, false, false, false, false].map((isReading) => {
      machine.beginCollection();
      if (isReading) for (const path of PATHS) expect(host.read(path)).toMatch(/\d/);
      return kept().length;
    });
    expect(counts).toEqual([0, 2, 2, 2, 2, 2, 0]);
  });

  test('give a table of several pages whole, though each read is short', async () => {
    const sockets = Array.from({ length: 100 }, () => createSocket('udp4').bind(0, '127.0.0.1'));
    onTestFinished(() => sockets.forEach((socket) => socket.close()));
    await Promise.all(sockets.map((socket) => once(socket, 'listening')));
    const host = new Host(new Machine(), () => expect.unreachable());
    const path = '/proc/net/udp';
    for (const text of [host.read(path), host.readOnce(path), await host.readSlowOnce(path, 2 ** 20)]) {
      // A page holds 32 lines. A few can be skipped where other sockets close between two reads.
      expect(text?.split('\n').length).toBeGreaterThan(sockets.length - 10);
    }
  });

  test('are closed on their return from a thread, where they were released meanwhile', async () => {
    const file = new KeptFile(() => '/proc/version', 'procfs', { remaining: 1 });
    await file.readInThread();
    await file.readInThread();
    const reading = file.readInThread();
    expect([kept().length, file.release()]).toEqual([1, false]);
    await reading;
    expect(kept()).toEqual([]);
  });

  test('give fresh text at each read', () => {
    const file = new KeptFile(() => '/proc/sys/kernel/random/uuid', 'procfs', { remaining: 1 });
    expect(new Set([file.read(), file.read(), file.read(), file.read()]).size).toBe(4);
    file.release();
  });
});

test('absent modules and devices are looked for again after a device event, or a minute', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { host, write } = fakeHost({ '/sys/kernel/uevent_seqnum': 1 });
  const look = (changes = {}) => {
    write(changes);
    return [host.read('/proc/mdstat'), host.list('/sys/class/hwmon')];
  };
  for (let round = 0; round < 2; round++) expect(look()).toEqual([undefined, []]);
  expect(look({ '/proc/mdstat': 'md', '/sys/class/hwmon/hwmon0/': '' })).toEqual([undefined, []]);
  expect(look({ '/sys/kernel/uevent_seqnum': 2 })).toEqual(['md', ['hwmon0']]);
  expect(look({ '/sys/class/hwmon/hwmon1/': '' })).toEqual(['md', ['hwmon0']]);
  vi.advanceTimersByTime(60_000);
  expect(look()).toEqual(['md', ['hwmon0', 'hwmon1']]);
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
