import { randomInt } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { only } from '../support/collect.js';
import { parseExposition, scrape } from '../support/exposition.js';
import { tempFile } from '../support/fake-host.js';
import { eventually, start, startAgent, startServer, type Running } from '../support/processes.js';

function untilTestEnds<T extends Running>(running: T): T {
  onTestFinished(async () => void (await running.stop()));
  return running;
}

/** A time to sleep that tells this test's processes from all others. */
const uniqueSeconds = () => `600.${randomInt(1e8, 1e9)}`;

async function startGroups(rules: string, ...args: string[]) {
  const flags = ['--collector.disable-defaults', `--collector.process_groups.config=${tempFile(rules)}`, ...args];
  return untilTestEnds(await startAgent(flags));
}

test('counts three started processes, and keeps their counters when they end', async () => {
  const seconds = uniqueSeconds();
  const agent = await startGroups(`process_names: [{ name: sleepers, exe: [sleep], cmdline: ['${seconds}'] }]`);
  const figure = async (name: string) =>
    (await scrape(agent.url))[`namedprocess_namegroup_${name}{groupname="sleepers"}`];
  expect(await figure('num_procs')).toBeUndefined();

  const sleepers = [1, 2, 3].map(() => untilTestEnds(start('sleep', [seconds])));
  await expect.poll(() => figure('num_procs'), { timeout: 30_000 }).toBe(3);
  const faults = await eventually('their first page faults', () => figure('minor_page_faults_total'));

  await Promise.all(sleepers.map((sleeper) => sleeper.stop()));
  expect(await figure('num_procs')).toBe(0);
  expect(await figure('minor_page_faults_total')).toBeGreaterThanOrEqual(faults);
});

test("gives process-exporter's groups, series and counts for the same file", async () => {
  const seconds = uniqueSeconds();
  const rules = String.raw`
process_names:
  - name: '{{.Comm}} {{.ExeFull}} {{.Username}} {{.Matches.tag}}'
    comm: [sleep]
    cmdline: ['${seconds} (?P<tag>\d)$']
  - name: '{{.PID}} {{.StartTime}} {{.Cgroups}} {{.Matches}}'
    exe: [sleep]
    cmdline: ['${seconds}', '(1)(?P<rest>\d)$']
  - exe: ['${process.execPath}']
    cmdline: ['parent ${seconds}']
`;
  for (const tag of ['1', '1', '1', '2', '17']) untilTestEnds(start('sleep', [seconds, tag]));
  // It has threads, and a child that no entry matches and that ends with it.
  const script = `require('child_process').spawn('cat').on('spawn', () => console.log('ready'))`;
  const parent = untilTestEnds(start(process.execPath, ['-e', script, 'parent', seconds]));
  await eventually('the child', () => parent.output().includes('ready'));

  const ours = await startGroups(rules);
  const theirs = untilTestEnds(await startServer('prometheus-process-exporter', [`-config.path=${tempFile(rules)}`]));
  const [our, their] = await Promise.all(
    [ours, theirs].map(async ({ url }) => {
      const samples = parseExposition(await (await fetch(`${url}/metrics`)).text());
      return samples.filter(({ name }) => name.startsWith('namedprocess_'));
    }),
  );
  type Samples = NonNullable<typeof our>;
  // Where a thread waits can change between the two scrapes.
  const shapes = (samples: Samples = []) =>
    [...new Set(samples.map(({ key, type }) => `${key.replace(/wchan="[^"]*"/, '')} ${type}`))].sort();
  const steady = (samples: Samples = []) =>
    only(
      Object.fromEntries(samples.map(({ key, value }) => [key, value])),
      /num_procs|num_threads|thread_count|oldest_start|(filedesc|fd_ratio|states|memory_bytes)\{groupname="sleep(?!.*proportional)/,
    );
  expect(shapes(our)).toEqual(shapes(their));
  expect(steady(our)).toEqual(steady(their));
  expect(Object.values(only(steady(our), /num_procs/)).sort()).toEqual([1, 1, 2, 3]);
});
