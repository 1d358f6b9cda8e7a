// At the pace of a real installation: the agent beside node_exporter, and beside all three programs that it replaces.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../src/facts/sum.js';
import { startCollector } from '../test/support/collector.js';
import { startAgent, startServer, type Running } from '../test/support/processes.js';
import { startNodeExporter, startReceiver } from './contenders.js';
import {
  cpuMillisPerScrape,
  cpuSeconds,
  describeMachine,
  mebibytes,
  milliseconds,
  printTable,
  residentBytes,
  scrapeOnce,
  WARM_UP_SCRAPES,
} from './measure.js';

const INTERVAL_SECONDS = 15;
/** Five minutes, so that each period holds one reading of the inventory. */
const INTERVALS = 20;
const SCRAPERS = ['cpu', 'disk', 'filesystem', 'load', 'memory', 'network', 'paging', 'processes', 'system'];

type Program = Pick<Running, 'pid'>;

const folder = mkdtempSync(join(tmpdir(), 'sysinfo-bench-'));
const groupsFile = join(folder, 'groups.yml');
writeFileSync(groupsFile, "process_names:\n  - name: '{{.Comm}}'\n    cmdline: ['.+']\n");

const receiver = await startReceiver();
const plain = await startAgent();
const full = await startAgent([
  `--collector.process_groups.config=${groupsFile}`,
  `--otlp.endpoint=${receiver.url}`,
  `--otlp.interval=${INTERVAL_SECONDS}s`,
]);
const nodeExporter = await startNodeExporter();
const processExporter = await startServer('prometheus-process-exporter', [`-config.path=${groupsFile}`]);
const scrapers = Object.fromEntries(SCRAPERS.map((name) => [name, {}]));
// It writes to a file, which costs it less than sending would.
const collector = await startCollector({
  receivers: { hostmetrics: { collection_interval: `${INTERVAL_SECONDS}s`, scrapers } },
});

const scraped = [plain, full, nodeExporter, processExporter];
const all = [...scraped, collector];

/** Each program's CPU per interval. */
async function scrapeFor(intervals: number): Promise<Map<Program, number>> {
  const beforeSeconds = all.map(({ pid }) => cpuSeconds(pid));
  for (let interval = 0; interval < intervals; interval++) {
    const period = sleep(INTERVAL_SECONDS * 1000);
    for (const target of scraped) await scrapeOnce(target);
    await period;
  }
  return new Map(
    all.map((program, index) => [
      program,
      ((cpuSeconds(program.pid) - (beforeSeconds[index] ?? 0)) * 1000) / intervals,
    ]),
  );
}

await scrapeFor(1);
const freshMillis = await scrapeFor(INTERVALS);
for (const target of scraped) await cpuMillisPerScrape(target, { scrapes: WARM_UP_SCRAPES });
await scrapeFor(2);
const warmMillis = await scrapeFor(INTERVALS);

function comparison(title: string, ours: Program, theirs: readonly Program[]): string[][] {
  const row = (figure: string, measure: (program: Program) => number, show: (value: number) => string): string[] => {
    const [own, others] = [measure(ours), sum(theirs, measure)];
    return [title, figure, show(own), show(others), (own / others).toFixed(2)];
  };
  return [
    row('CPU per interval, first 5 minutes', (program) => freshMillis.get(program) ?? NaN, milliseconds),
    row(`The same, after ${WARM_UP_SCRAPES} scrapes`, (program) => warmMillis.get(program) ?? NaN, milliseconds),
    row('Memory', ({ pid }) => residentBytes(pid), mebibytes),
  ];
}

console.log(`${describeMachine()}\n`);
printTable(
  ['Beside', 'Figure', 'sysinfo-exporter', 'Theirs', 'Ratio'],
  [
    ...comparison('node_exporter', plain, [nodeExporter]),
    ...comparison('All three', full, [nodeExporter, processExporter, collector]),
  ],
);
await Promise.all(all.map((running) => running.stop()));
receiver.close();
rmSync(folder, { recursive: true });
