// An agent that has run for long must come to say what one that has just started says, whatever changed in between.
import { expect, onTestFinished, test } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { Machine } from '../../src/host/machine.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../src/host/inventory.js';
import { agentOn, seriesOf, type Series } from '../support/collect.js';
import { fakeHost, type FakeHost } from '../support/fake-host.js';
import { sampleArguments, sampleHost } from '../support/sample-host.js';
import { writeTree } from '../support/tree.js';

const EVENT_COUNT = '/sys/kernel/uevent_seqnum';
const ROUNDS = Number(process.env.STALENESS_ROUNDS ?? 10);
const CHANGES_PER_ROUND = 30;

/** These read the real machine, or keep a history by design. */
const NOT_COMPARED = /^(?:time|timex|sysconf|process_groups|licenses)$/;
const NOT_REPEATABLE =
  /^node_filesystem_(?:avail|free|files)|^node_cpu_(?:guest_)?seconds_total|^sysinfo_partition_used/;

/** These may lag by more than a minute. */
const INVENTORY =
  /^node_(?:dmi_info|cpu_(?:info|online|frequency|scaling|\w+_throttles))|^sysinfo_(?:cpu|numa|kernel_module|memory_module|\w+_info)/;
const HOUR_MILLIS = 3_600_000;

const compared = collectors.filter(({ name }) => !NOT_COMPARED.test(name));
const files = Object.entries(sampleHost).flatMap(([path, content]) =>
  (typeof content === 'string' || typeof content === 'number') && !/\/$|^\/opt|groups\.yml/.test(path)
    ? [{ path, text: typeof content === 'number' ? `${content}\n` : content }]
    : [],
);

function randomBelow(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
}

function start(host: FakeHost) {
  const isKnown = (flag: string): boolean => !/^--collector\.(?:process_groups|licenses)|^--collector\.\w+$/.test(flag);
  const { gatherer } = agentOn(compared, host, sampleArguments(host.root).filter(isKnown)).agent;
  return async (only?: string[]): Promise<Series> =>
    seriesOf((await gatherer.gather({ only })).results.flatMap(({ families }) => families));
}

async function freshSeries(host: FakeHost): Promise<Series> {
  const machine = new Machine({ ...host.roots, platform: 'linux' });
  return start({ ...host, machine })();
}

function differences(old: Series, fresh: Series): string[] {
  return Object.keys({ ...old, ...fresh }).filter((key) => !NOT_REPEATABLE.test(key) && old[key] !== fresh[key]);
}

test.each([true, false])(
  'nothing stays stale; the kernel counts device events: %s',
  async (hasEvents) => {
    const realNow = performance.now.bind(performance);
    let skippedMillis = 0;
    Object.defineProperty(performance, 'now', { configurable: true, value: () => realNow() + skippedMillis });
    onTestFinished(() => void Reflect.deleteProperty(performance, 'now'));
    const host = fakeHost({ ...sampleHost, [EVENT_COUNT]: hasEvents ? 1 : null });
    const collect = start(host);
    const below = randomBelow(hasEvents ? 1 : 2);
    let changed: typeof files = [];

    for (let round = 2; round < ROUNDS + 2; round++) {
      await collect();
      await collect();
      for (const { path, text } of changed) writeTree(host.root, { [path]: text });
      changed = Array.from({ length: CHANGES_PER_ROUND }).flatMap(() => files[below(files.length)] ?? []);
      for (const { path, text } of changed) {
        const bumped = text.replace(/\b\d+\b/g, (digits) => (below(2) === 0 ? digits : String(Number(digits) + 1)));
        writeTree(host.root, { [path]: below(3) === 0 ? null : bumped });
      }
      const hasEvent = hasEvents && below(2) === 0;
      if (hasEvent) writeTree(host.root, { [EVENT_COUNT]: round });
      // Filtered scrapes overlap, and evict the files of the others.
      await Promise.all(
        Array.from({ length: below(6) }, () => collect([compared[below(compared.length)]?.name ?? ''])),
      );

      const fresh = await freshSeries(host);
      skippedMillis += TOPOLOGY_REFRESH_MILLIS;
      expect(differences(await collect(), fresh).filter((key) => !INVENTORY.test(key))).toEqual([]);
      skippedMillis += HOUR_MILLIS;
      expect(differences(await collect(), fresh)).toEqual([]);
    }
  },
  120_000,
);
