// The agent beside the three programs that it replaces, all from a cold start and in the same run. Needs root.
// Usage, after a build: npm run bench -- real-pace|busy-node [AGENT...]
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../src/facts/sum.js';
import { startCollector } from '../test/support/collector.js';
import { AGENT_BIN, startServer } from '../test/support/processes.js';
import { startNodeExporter, startReceiver } from './contenders.js';
import {
  countSeries,
  cpuSeconds,
  describeMachine,
  mebibytes,
  milliseconds,
  printTable,
  residentBytes,
  scrapeOnce,
} from './measure.js';
import { enterNamespaces, startWorkload, type Workload } from './workload.js';

interface Benchmark extends Workload {
  readonly scrapes: number;
  /** The full agent also pushes, and is compared with the Collector too. */
  readonly withPush: boolean;
}

const BENCHMARKS: Readonly<Record<string, Benchmark>> = {
  'real-pace': {
    sleepingProcesses: 130,
    wakingProcesses: 10,
    forkingPairs: 5,
    vethPairs: 1,
    mounts: 2,
    scrapes: 20,
    withPush: true,
  },
  'busy-node': {
    sleepingProcesses: 900,
    wakingProcesses: 80,
    forkingPairs: 10,
    vethPairs: 150,
    mounts: 200,
    scrapes: 30,
    withPush: false,
  },
};
const INTERVAL_SECONDS = 15;
/** Without it, one program's every scrape could coincide with a push, or with the workload's timers. */
const MAX_DELAY_MILLIS = 1000;
const SCRAPERS = ['cpu', 'disk', 'filesystem', 'load', 'memory', 'network', 'paging', 'processes', 'system'];

interface Program {
  readonly pid: number;
  readonly url: string;
}

const [name = '', ...agentPaths] = process.argv.slice(2);
const benchmark = BENCHMARKS[name];
if (benchmark === undefined) throw new Error(`name a benchmark: ${Object.keys(BENCHMARKS).join(' or ')}`);
const { scrapes, withPush } = benchmark;

enterNamespaces();
const groupsFile = `${startWorkload(benchmark)}/groups.yml`;
writeFileSync(groupsFile, "process_names:\n  - name: '{{.Comm}}'\n    cmdline: ['.+']\n");
await sleep(5000);

const receiver = await startReceiver();
const pushFlags = withPush ? [`--otlp.endpoint=${receiver.url}`, `--otlp.interval=${INTERVAL_SECONDS}s`] : [];
const agents = [];
for (const path of agentPaths.length > 0 ? agentPaths : [AGENT_BIN]) {
  const startAgent = (flags: string[]): Promise<Program> => startServer(resolve(path), flags, '/-/ready');
  agents.push({
    path,
    plain: await startAgent([]),
    full: await startAgent([`--collector.process_groups.config=${groupsFile}`, ...pushFlags]),
  });
}
const nodeExporter = await startNodeExporter();
const processExporter = await startServer('prometheus-process-exporter', [`-config.path=${groupsFile}`]);
// It writes to a file, which costs it less than sending would.
const scrapers = Object.fromEntries(SCRAPERS.map((scraper) => [scraper, {}]));
const collector = await startCollector({
  receivers: { hostmetrics: { collection_interval: `${INTERVAL_SECONDS}s`, scrapers } },
});

const scraped = [...agents.flatMap(({ plain, full }) => [plain, full]), nodeExporter, processExporter];
const cpuMillis = (): Map<Program, number> =>
  new Map([...scraped, collector].map((program) => [program, cpuSeconds(program.pid) * 1000]));

// Each has its own moment in the interval, so that none finds the CPU's caches warmed by another.
const atStart = cpuMillis();
let afterFirst = atStart;
for (let round = 0; round < scrapes; round++) {
  if (round === 1) afterFirst = cpuMillis();
  for (const target of scraped) {
    const scraping = sleep(Math.random() * MAX_DELAY_MILLIS).then(() => scrapeOnce(target));
    await Promise.all([scraping, sleep((INTERVAL_SECONDS * 1000) / scraped.length)]);
  }
}
const atEnd = cpuMillis();
const bytes = new Map([...atEnd.keys()].map((program) => [program, residentBytes(program.pid)]));
if (withPush && receiver.requests() < (scrapes - 1) * agents.length) throw new Error('pushes are missing');

function comparison(setup: string, ours: Program, theirs: readonly Program[]): string[][] {
  const row = (
    figure: string,
    measure: (program: Program) => number | undefined,
    show: (value: number) => string,
  ): string[] => {
    const [own, others] = [measure(ours) ?? NaN, sum(theirs, (program) => measure(program) ?? NaN)];
    return [setup, figure, show(own), show(others), (own / others).toFixed(2)];
  };
  const since = (start: Map<Program, number> | undefined, count: number) => (program: Program) =>
    ((atEnd.get(program) ?? NaN) - (start?.get(program) ?? 0)) / count;
  return [
    row('CPU per scrape', since(atStart, scrapes), milliseconds),
    row('The same, without the first scrape', since(afterFirst, scrapes - 1), milliseconds),
    row('The same, with the start of the process', since(undefined, scrapes), milliseconds),
    row('Memory', (program) => bytes.get(program), mebibytes),
  ];
}

console.log(`${name}, on ${describeMachine()}`);
for (const { path, plain, full } of agents) {
  console.log(
    `\n${path}: ${await countSeries(plain)} series by default, beside node_exporter's ${await countSeries(nodeExporter)}\n`,
  );
  printTable(
    ['Setup', 'Figure', 'sysinfo-exporter', 'Peers', 'Ratio'],
    [
      ...comparison('Defaults', plain, [nodeExporter]),
      ...comparison(`With process groups${withPush ? ' and push' : ''}`, full, [
        nodeExporter,
        processExporter,
        ...(withPush ? [collector] : []),
      ]),
    ],
  );
}
process.exit(0);
