// At the pace of a real installation: the agent beside node_exporter, and beside all three programs that it replaces.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCollector } from '../test/support/collector.js';
import { startAgent, startServer, type Running } from '../test/support/processes.js';
import { startNodeExporter, startReceiver } from './contenders.js';
import { cpuSeconds, describeMachine, mebibytes, printTable, residentBytes, sideBySide } from './measure.js';

const INTERVAL_SECONDS = 15;
const WARM_UP_INTERVALS = 4;
const INTERVALS = 12;
const SCRAPERS = ['cpu', 'disk', 'filesystem', 'load', 'memory', 'network', 'paging', 'processes', 'system'];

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

async function scrapeFor(intervals: number): Promise<void> {
  const intervalMillis = INTERVAL_SECONDS * 1000;
  // Each target waits out its last interval after its own late start. The period ends before that.
  void sideBySide(scraped, { scrapes: intervals, intervalMillis });
  await sleep(intervals * intervalMillis - 100);
}

await scrapeFor(WARM_UP_INTERVALS);
const beforeSeconds = new Map(all.map(({ pid }) => [pid, cpuSeconds(pid)]));
await scrapeFor(INTERVALS);

function comparison(title: string, ours: Running, theirs: readonly Running[]): string[][] {
  const total = (programs: readonly Running[], measure: (pid: number) => number): number =>
    programs.reduce((sum, { pid }) => sum + measure(pid), 0);
  const row = (figure: string, measure: (pid: number) => number, show: (value: number) => string): string[] => {
    const [own, others] = [total([ours], measure), total(theirs, measure)];
    return [title, figure, show(own), show(others), (own / others).toFixed(2)];
  };
  const cpuMillis = (pid: number): number => ((cpuSeconds(pid) - (beforeSeconds.get(pid) ?? 0)) * 1000) / INTERVALS;
  return [
    row(`CPU per ${INTERVAL_SECONDS} s`, cpuMillis, (millis) => `${millis.toFixed(1)} ms`),
    row('Memory', residentBytes, mebibytes),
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
