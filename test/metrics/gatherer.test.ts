import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { textFlag } from '../../src/config/flag.js';
import { loadSettings } from '../../src/config/load.js';
import type { Host } from '../../src/host/host.js';
import { defineCollector, disableDefaultsFlag, enabledCollectors, type Collect } from '../../src/metrics/collector.js';
import { gauge } from '../../src/metrics/metric.js';
import { agentOn, only, seriesOf } from '../support/collect.js';
import { fakeHost, type Tree } from '../support/fake-host.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] }));
afterEach(() => void vi.useRealTimers());

const value = gauge('value', 'A value.', ['from']);
const collector = (name: string, collect: Collect, more = {}) =>
  defineCollector({ name, summary: '', metrics: [value], collect, ...more });
const healthy = collector('healthy', (_, out) => out.add(value, 1, 'healthy'));
const readShared = (host: Host) => host.read('/proc/a');
const sleep = (millis: number) => new Promise<void>((resolve) => setTimeout(resolve, millis));

async function after<T>(millis: number, work: Promise<T>): Promise<T> {
  await vi.advanceTimersByTimeAsync(millis);
  return work;
}

test('a collector that throws, rejects or hangs fails alone, and is logged once', async () => {
  const hang = vi.fn(() => new Promise<void>(() => undefined));
  const { agent, logs } = agentOn(
    [
      collector('throws', () => {
        throw new Error('boom');
      }),
      collector('rejects', () => Promise.reject(new Error('bang'))),
      collector('hangs', hang),
      collector('absent', () => undefined),
      collector('unreadable', (host) => host.fault('/proc/x', 'i/o error')),
      healthy,
    ],
    fakeHost(),
  );
  await after(8000, agent.gatherer.gather());
  const series = seriesOf((await agent.gatherer.gather()).families);

  expect(only(series, /^value|success/)).toEqual({
    'value{from="healthy"}': 1,
    'node_scrape_collector_success{collector="throws"}': 0,
    'node_scrape_collector_success{collector="rejects"}': 0,
    'node_scrape_collector_success{collector="hangs"}': 0,
    'node_scrape_collector_success{collector="absent"}': 1,
    'node_scrape_collector_success{collector="unreadable"}': 0,
    'node_scrape_collector_success{collector="healthy"}': 1,
  });
  expect(series['sysinfo_collector_errors_total{collector="throws"}']).toBe(2);
  expect(series['node_scrape_collector_duration_seconds{collector="hangs"}']).toBe(8);
  expect(hang).toHaveBeenCalledTimes(1);
  expect(logs.map((line) => /collector=(\w+)/.exec(line)?.[1]).sort()).toEqual([
    'hangs',
    'rejects',
    'throws',
    'unreadable',
  ]);
});

test('a collector that was late recovers, and its late samples are never served', async () => {
  let runs = 0;
  const late = collector('late', async (_, out) => {
    const run = ++runs;
    if (run === 1) await sleep(20_000);
    out.add(value, run, `run${run}`);
  });
  const { collect } = agentOn([late], fakeHost());
  expect(await after(20_000, collect())).toMatchObject({ success: false, series: {} });
  expect((await collect()).series).toEqual({ 'value{from="run2"}': 2 });
});

test('callers that overlap share one collection, and the next gets a new one', async () => {
  const slow = vi.fn(() => sleep(100));
  const { gatherer } = agentOn([collector('slow', slow)], fakeHost()).agent;
  const first = gatherer.gather();
  await vi.advanceTimersByTimeAsync(50);
  const [a, b] = await after(50, Promise.all([first, gatherer.gather()]));
  expect(b).toBe(a);
  await after(100, gatherer.gather());
  expect(slow).toHaveBeenCalledTimes(2);
});

test('a caller with less time is not held by one with more', async () => {
  const slow = vi.fn(() => sleep(5000));
  const { gatherer } = agentOn([collector('slow', slow), healthy], fakeHost()).agent;
  const patient = gatherer.gather();
  const hurried = await after(1000, gatherer.gather({ timeoutMillis: 1000 }));
  expect(hurried.results.map(({ success }) => success)).toEqual([false, true]);
  expect((await after(4000, patient)).results.map(({ success }) => success)).toEqual([true, true]);
  expect(slow).toHaveBeenCalledTimes(1);
});

test('a result is reused for its refresh interval, whatever the wall clock does', async () => {
  let runs = 0;
  const { collect } = agentOn(
    [collector('slow', (_, out) => out.add(value, ++runs, 'a'), { refreshMillis: 1000 })],
    fakeHost(),
  );
  const read = async () => (await collect()).series['value{from="a"}'];
  expect(await read()).toBe(1);
  vi.setSystemTime(Date.now() + 86_400_000);
  expect(await read()).toBe(1);
  vi.advanceTimersByTime(1000);
  expect(await read()).toBe(2);
});

test.each<[string, (host: Host) => unknown, Tree]>([
  ['a file', (host) => host.read('/proc/a'), { '/proc/a': 'new' }],
  ['a missing file', (host) => host.read('/sys/b'), { '/sys/b': 'new' }],
  ['a folder', (host) => host.list('/sys/fs/bcache'), { '/sys/fs/bcache/sda/': '' }],
  ['a path', (host) => host.exists('/etc/flag'), { '/etc/flag': '' }],
  ['devices', (host) => host.list('/sys/class/nvme'), { '/sys/class/nvme/nvme0/': '', '/sys/kernel/uevent_seqnum': 2 }],
  ['a module', (host) => host.read('/proc/mdstat'), { '/proc/mdstat': 'md', '/sys/kernel/uevent_seqnum': 2 }],
  ['a module folder', (host) => host.exists('/proc/spl'), { '/proc/spl/': '', '/sys/kernel/uevent_seqnum': 2 }],
  ['shared facts', (host) => host.shared(readShared), { '/proc/a': 'new' }],
  ['inventory', (host) => host.inventory(readShared), { '/proc/a': 'new', '/sys/kernel/uevent_seqnum': 2 }],
  ['a device with no event', (host) => host.list('/sys/fs/xfs'), { '/sys/fs/xfs/sda/': '' }],
])('a change to %s shows in the next collection', async (_, read, change) => {
  const host = fakeHost({ '/proc/a': 'old', '/sys/fs/bcache/': '', '/sys/kernel/uevent_seqnum': 1 });
  const agent = agentOn([collector('reader', (view, out) => out.add(value, 1, String(read(view))))], host);
  const before = (await agent.collect()).series;
  expect((await agent.collect()).series).toEqual(before);
  host.write(change);
  expect((await agent.collect()).series).not.toEqual(before);
});

test('a collector with a refresh interval also runs again after a device event', async () => {
  const host = fakeHost({ '/proc/a': 'old', '/sys/kernel/uevent_seqnum': 1 });
  const agent = agentOn(
    [collector('slow', (view, out) => out.add(value, 1, readShared(view)), { refreshMillis: 60_000 })],
    host,
  );
  await agent.collect();
  host.write({ '/proc/a': 'new' });
  expect((await agent.collect()).series).toEqual({ 'value{from="old"}': 1 });
  host.write({ '/sys/kernel/uevent_seqnum': 2 });
  expect((await agent.collect()).series).toEqual({ 'value{from="new"}': 1 });
});

test('a change to inventory that comes with no event shows within a minute', async () => {
  const host = fakeHost({ '/proc/a': 'old', '/sys/kernel/uevent_seqnum': 1 });
  const agent = agentOn([collector('reader', (view, out) => out.add(value, 1, view.inventory(readShared)))], host);
  await agent.collect();
  host.write({ '/proc/a': 'new' });
  expect((await agent.collect()).series).toEqual({ 'value{from="old"}': 1 });
  vi.advanceTimersByTime(60_000);
  expect((await agent.collect()).series).toEqual({ 'value{from="new"}': 1 });
});

test("a collector's duration is its own, and of this collection", async () => {
  const takes = (millis: number) => void vi.advanceTimersByTime(millis);
  const { agent } = agentOn(
    [
      collector('asynchronous', async (host) => takes((await host.pause()) ?? 1)),
      collector('reused', () => takes(5), { refreshMillis: 1000 }),
    ],
    fakeHost({ '/proc/a': 'same' }),
  );
  const durations = async () => (await agent.gatherer.gather()).results.map((result) => result.durationSeconds);
  expect(await durations()).toEqual([0.001, 0.005]);
  expect(await durations()).toEqual([0.001, 0]);
});

test('a collector runs in every collection, though its files read the same', async () => {
  const collect = vi.fn<Collect>((host) => void host.read('/proc/a'));
  const agent = agentOn([collector('plain', collect)], fakeHost({ '/proc/a': 'same' }));
  for (let round = 0; round < 3; round++) await agent.collect();
  expect(collect).toHaveBeenCalledTimes(3);
});

test('a collection that reuses another keeps its time and results, and runs only what that lacks', async () => {
  const [usual, extra] = [vi.fn<Collect>(), vi.fn<Collect>()];
  const { gatherer } = agentOn([collector('usual', usual)], fakeHost()).agent;
  gatherer.addStandby(collector('extra', extra));
  const reuse = await gatherer.gather();
  vi.advanceTimersByTime(5000);
  const { timeMillis, results } = await gatherer.gather({ only: ['usual', 'extra'], reuse });
  expect([timeMillis, results[0], usual.mock.calls.length, extra.mock.calls.length]).toEqual([
    reuse.timeMillis,
    reuse.results[0],
    1,
    1,
  ]);
});

test('a standby collector runs only where it is named', async () => {
  const { gatherer } = agentOn([healthy], fakeHost()).agent;
  gatherer.addStandby(collector('extra', () => undefined));
  const names = async (selection?: string[]) =>
    (await gatherer.gather({ only: selection })).results.map(({ name }) => name);
  expect([await names(), await names(['extra'])]).toEqual([['healthy'], ['extra']]);
});

test.each([
  [[], ['usual']],
  [['--collector.rare', '--no-collector.usual'], ['rare']],
  [['--collector.disable-defaults'], []],
  [['--collector.disable-defaults', '--collector.usual'], ['usual']],
  [['--rare.file=x'], ['usual', 'rare']],
  [['--rare.file=x', '--no-collector.rare'], ['usual']],
])('%j runs %j', (args, names) => {
  const file = textFlag('rare.file', '');
  const all = [
    collector('usual', () => undefined),
    collector('rare', () => undefined, { optIn: true, impliedBy: [file] }),
  ];
  const settings = loadSettings({
    args,
    environment: {},
    flags: [disableDefaultsFlag, file, ...all.map(({ enabledFlag }) => enabledFlag)],
  });
  expect(enabledCollectors(all, settings).map(({ name }) => name)).toEqual(names);
});

test('on a host with no files at all, every collector succeeds quietly', async () => {
  vi.useRealTimers();
  const { success, errorCount, logs } = await agentOn(collectors, fakeHost()).collect();
  expect({ success, errorCount, logs }).toEqual({ success: true, errorCount: 0, logs: [] });
});
