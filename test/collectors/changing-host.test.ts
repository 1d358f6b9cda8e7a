// Kinds of fault that any collector could have, tried on all of them.
import { text } from 'node:stream/consumers';
import { getHeapSnapshot } from 'node:v8';
import { expect, onTestFinished, test, vi } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { Machine } from '../../src/host/machine.js';
import { renderExposition } from '../../src/prometheus/exposition.js';
import { agentOn } from '../support/collect.js';
import { parseExposition } from '../support/exposition.js';
import { fakeHost, link, type FakeHost, type Tree } from '../support/fake-host.js';
import { expositionProblems, inventedZeros } from '../support/fuzz/verdict.js';
import { sampleArguments, sampleHost } from '../support/sample-host.js';

const DEVICE_NAMES =
  /(?<![a-z])(eth1|sdc|mlx5_0|tank|nginx(?=\.service)|worker|ups|archive|office|coretemp|system-srv|5f1d2c3b-|7c1e5a90-|2b9d4e61-)/g;
const DEVICE_NUMBERS = /\b(cpu(?=3)|st|host(?=4)|watchdog|thermal_zone|cooling_device|mc|card|md)\d\b/g;

function renamed(tree: Tree, rename: (text: string) => string): Tree {
  const renameIn = (content: Tree[string]) => {
    if (typeof content === 'string') return rename(content);
    return content instanceof Object && 'linkTo' in content ? link(rename(content.linkTo)) : content;
  };
  return Object.fromEntries(Object.entries(tree).map(([path, content]) => [rename(path), renameIn(content)]));
}

function watch(host: FakeHost) {
  const { agent, logs } = agentOn(collectors, host, [...sampleArguments(host.root), '--collector.timeout=1m']);
  return async (isWanted: (name: string) => boolean = () => true) => {
    const { results } = await agent.gatherer.gather();
    const rendered = renderExposition(
      results.flatMap(({ name, families }) => (isWanted(name) ? families : [])),
      'text',
    );
    expect(expositionProblems(rendered)).toEqual([]);
    const samples = parseExposition(rendered);
    return { samples, keys: samples.map(({ key }) => key.replaceAll(host.root, '')).sort(), logs };
  };
}

const scrapeOf = (tree: Tree) => watch(fakeHost(tree))();

test("every reader of the network takes PID 1's, and the agent's own only where that is missing", async () => {
  const own = renamed(sampleHost, (path) => path.replace(/^\/proc\/1\/net\//, '/proc/net/'));
  const decoys = Object.fromEntries(
    Object.keys(own).flatMap((path) => (path in sampleHost ? [] : [[path, 'a\nb\nc']])),
  );
  const expected = await scrapeOf(own);
  const { keys, logs } = await scrapeOf({ ...sampleHost, ...decoys });
  expect([keys, logs]).toEqual([expected.keys, []]);
});

test('quotes, backslashes and letters beyond ASCII in names cost no series', async () => {
  const suffix = '"\\é';
  const odd = await scrapeOf(renamed(sampleHost, (text) => text.replace(DEVICE_NAMES, `$&${suffix}`)));
  const plain = await scrapeOf(sampleHost);
  // Sensor chips are named in ASCII, as node_exporter names them.
  const withoutChips = (keys: string[]) => keys.filter((key) => !key.startsWith('node_hwmon')).sort();
  expect(withoutChips(odd.keys.map((key) => key.replaceAll(suffix, '')))).toEqual(withoutChips(plain.keys));
  expect([odd.keys.length, odd.logs]).toEqual([plain.keys.length, []]);
});

test('devices that are still listed when their files have gone give no fault and no zero', async () => {
  const DEVICE =
    /^(\/sys\/(?:block|class\/(?!dmi)[\w-]+|fs\/(?!selinux)\w+|fs\/cgroup\/system\.slice|bus\/\w+\/devices)\/[^/]+|\/proc\/(?:640|812))(?:\/|$)/;
  const folders = new Set(Object.keys(sampleHost).flatMap((path) => DEVICE.exec(path)?.[1] ?? []));
  const host = fakeHost(sampleHost);
  const before = await watch(host)();
  host.write(Object.fromEntries([...folders].map((path) => [path, null])));
  host.write(Object.fromEntries([...folders].map((path) => [path, link('gone')])));
  host.machine.inventory.clear();
  const { samples, logs } = await watch(host)();
  expect([inventedZeros(before.samples, samples), logs]).toEqual([[], []]);
  const devices =
    /^(node_(infiniband|nvme|fibrechannel|btrfs|bcache|xfs|tape|watchdog|hwmon|power_supply)|sysinfo_cgroup)/;
  expect(samples.map(({ key }) => key).filter((key) => devices.test(key))).toEqual([]);
});

test('what comes and goes leaves no series and no memory behind', { timeout: 180_000 }, async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const GENERATIONS = 6;
  // These keep their series for a stated time.
  const isPrompt = (name: string) =>
    name !== 'process_groups' && collectors.find((collector) => collector.name === name)?.refreshMillis === undefined;
  const host = fakeHost(sampleHost);
  const scrape = watch(host);
  await scrape();
  for (let generation = 1; generation <= GENERATIONS; generation++) {
    const rename = (text: string) =>
      text.replace(DEVICE_NAMES, `$&generation${generation}`).replace(DEVICE_NUMBERS, `$1${70 + generation}`);
    host.write({ '/proc': null, '/sys': null });
    host.write({ ...renamed(sampleHost, rename), '/sys/kernel/uevent_seqnum': generation });
    host.write({ '/sys/devices/system/cpu/online': `0-2,${70 + generation}\n` });
    const machine = new Machine({ ...host.roots, platform: 'linux' });
    const fresh = watch({ ...host, machine });
    expect((await scrape(isPrompt)).keys).toEqual((await fresh(isPrompt)).keys);
    vi.advanceTimersByTime(2 * 3_600_000);
    await scrape();
    expect((await scrape()).keys).toEqual((await fresh()).keys);
  }
  const remembered = (await text(getHeapSnapshot())).match(/.{0,60}generation[12]\b.{0,40}/g);
  expect(remembered).toBeNull();
});
