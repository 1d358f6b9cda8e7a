// Each file of the sample host, with the collectors that read it.
import { readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { agentFlags } from '../../../src/flags/all.js';
import { collectors } from '../../../src/collectors/index.js';
import { loadSettings } from '../../../src/config/load.js';
import type { Settings } from '../../../src/config/settings.js';
import { UsageError } from '../../../src/config/usage-error.js';
import { Host } from '../../../src/host/host.js';
import { Machine } from '../../../src/host/machine.js';
import type { Collector } from '../../../src/metrics/collector.js';
import { mergeFamilies } from '../../../src/metrics/merge-families.js';
import type { Family } from '../../../src/metrics/family.js';
import { Sink } from '../../../src/metrics/sink.js';
import { renderExposition } from '../../../src/prometheus/exposition.js';
import { parseExposition } from '../exposition.js';
import { sampleArguments, sampleHost } from '../sample-host.js';
import { writeTree } from '../tree.js';
import { OTHER_FORMATS, reportReaders } from './other-formats.js';
import type { Target } from './target.js';
import { expositionProblems, inventedZeros } from './verdict.js';

/** A cut can leave the 0 of 0.85 or 0x1f, which the file then does hold. */
const ENDS_IN_ZERO = /(?<![\w.])0[x.]?0*$/;

/** Writes the sample host into `root`, which must be an empty folder. */
export async function hostTargets(root: string): Promise<Target[]> {
  writeTree(root, { ...sampleHost, ...OTHER_FORMATS });
  const flags = [...agentFlags, ...collectors.flatMap((collector) => collector.flags)];
  const settings = loadSettings({ args: sampleArguments(root), environment: {}, flags });
  const targets: Target[] = [];
  for (const [path, readers] of await readersByFile(root, settings)) {
    const valid = readFileSync(path);
    const before = parseExposition(await scrape(root, settings, readers));
    targets.push({
      name: path.slice(realpathSync(root).length),
      valid,
      async attempt({ bytes, onlyLoses }) {
        writeFileSync(path, bytes);
        const exposition = await scrape(root, settings, readers).finally(() => writeFileSync(path, valid));
        const after = parseExposition(exposition);
        const nonFinite = path.endsWith('.prom') ? [] : after.filter(({ value }) => !Number.isFinite(value));
        const problems = [
          ...expositionProblems(exposition),
          ...nonFinite.map(({ key, value }) => `${key} is ${value}`),
          ...(onlyLoses && !ENDS_IN_ZERO.test(bytes.toString()) ? inventedZeros(before, after) : []),
        ];
        return { problems, exposition };
      },
    });
  }
  return targets;
}

/** As a newly started agent would, but an exception is not caught. Empty where the agent would refuse to start. */
async function scrape(root: string, settings: Settings, readers: Iterable<Collector>, watch = (host: Host) => host) {
  const roots = { rootfs: root, procfs: `${root}/proc`, sysfs: `${root}/sys`, udevData: `${root}/run/udev/data` };
  const machine = new Machine({ ...roots, platform: 'linux' });
  const sources: (readonly Family[])[] = [];
  try {
    for (const { create, metrics } of readers) {
      const sink = new Sink(metrics);
      await create(settings)(watch(new Host(machine, () => undefined)), sink);
      sources.push(sink.finish().families);
    }
    return renderExposition(
      mergeFamilies(sources, () => undefined),
      'text',
    );
  } catch (error) {
    if (error instanceof UsageError) return '';
    throw error;
  }
}

async function readersByFile(root: string, settings: Settings): Promise<Map<string, Set<Collector>>> {
  const readers = new Map<string, Set<Collector>>();
  for (const collector of [...collectors, reportReaders]) {
    const paths = new Set(userFiles(root, collector));
    await scrape(root, settings, [collector], (host) => recording(host, paths));
    for (const path of paths) {
      if (statSync(root + path, { throwIfNoEntry: false })?.isFile() !== true) continue;
      const file = realpathSync(root + path);
      readers.set(file, (readers.get(file) ?? new Set<Collector>()).add(collector));
    }
  }
  return readers;
}

/** The files at or under the paths in the collector's flags. It does not read them through its `Host`. */
function userFiles(root: string, { name }: Collector): string[] {
  const named = sampleArguments(root).flatMap((argument) =>
    argument.startsWith(`--collector.${name}.`) ? (argument.split(`=${root}`)[1] ?? []) : [],
  );
  return Object.keys(sampleHost).filter((path) => named.some((start) => path.startsWith(start)));
}

/** Notes the path of every call. */
function recording(host: Host, paths: Set<string>): Host {
  return new Proxy(host, {
    get(target, key, receiver) {
      const member: unknown = Reflect.get(target, key, receiver);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        if (typeof args[0] === 'string' && args[0].startsWith('/')) paths.add(args[0]);
        return Reflect.apply(member, receiver, args);
      };
    },
  });
}
