// CPU per scrape beside process-exporter, with the same file and the same processes.
// Usage, after a build: npx tsx bench/process-groups.ts [PROCESSES]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sum } from '../src/facts/sum.js';
import { scrape } from '../test/support/exposition.js';
import { AGENT_BIN, eventually, startServer, type Serving } from '../test/support/processes.js';
import { cpuMillisPerScrape, describeMachine, mebibytes, milliseconds, printTable, residentBytes } from './measure.js';

const processCount = Number(process.argv[2] ?? 2000);
const GROUPS = 20;
const DESCRIPTOR_LIMIT = 1024;
const ROUNDS = 3;
const SCRAPES_PER_ROUND = Math.ceil(6000 / processCount);

/** A worker's argument names its group. All other processes are grouped too, as by process-exporter's stock file. */
const RULES = String.raw`process_names:
  - name: 'worker-{{.Matches.group}}'
    comm: [sleep]
    cmdline: ['^sleep 900\.(?P<group>\d+)$']
  - name: '{{.Comm}}'
    cmdline: ['.+']
`;

/** The shell leads a process group of its own, and ends it when its input closes, as it does however this script ends. */
const WORKERS = `
  i=0
  while [ $i -lt ${processCount} ]; do sleep 900.$((i % ${GROUPS})) & i=$((i + 1)); done
  echo started; read _
  trap '' TERM; kill 0; wait`;

function startLimited(command: string, args: readonly string[]): Promise<Serving> {
  return startServer('sh', ['-c', `ulimit -n ${DESCRIPTOR_LIMIT} && exec "$@"`, 'sh', command, ...args]);
}

async function countsEveryWorker(server: Serving): Promise<boolean> {
  const counts = Object.entries(await scrape(server.url)).filter(([key]) =>
    key.includes('num_procs{groupname="worker-'),
  );
  return sum(counts, ([, count]) => count) === processCount;
}

async function compare(rulesFile: string, withSmaps: boolean): Promise<{ ratio: number; row: string[] }> {
  const ours = await startLimited(AGENT_BIN, [
    '--collector.disable-defaults',
    '--collector.timeout=1m',
    `--collector.process_groups.config=${rulesFile}`,
    `--${withSmaps ? '' : 'no-'}collector.process_groups.smaps`,
  ]);
  const theirs = await startLimited('prometheus-process-exporter', [
    `-config.path=${rulesFile}`,
    `-gather-smaps=${String(withSmaps)}`,
  ]);
  const servers = [ours, theirs];
  try {
    for (const server of servers) await eventually('all workers to be counted', () => countsEveryWorker(server));
    let [ourMillis, theirMillis] = [0, 0];
    // In turns, so that a change in the machine's load falls on both.
    for (let round = 0; round < ROUNDS; round++) {
      ourMillis += (await cpuMillisPerScrape(ours, { scrapes: SCRAPES_PER_ROUND })) / ROUNDS;
      theirMillis += (await cpuMillisPerScrape(theirs, { scrapes: SCRAPES_PER_ROUND })) / ROUNDS;
    }
    if (!(await countsEveryWorker(ours))) throw new Error(`the agent lost count:\n${ours.output()}`);
    const ratio = ourMillis / theirMillis;
    const cpu = [ourMillis, theirMillis].map(milliseconds);
    const memory = servers.map(({ pid }) => mebibytes(residentBytes(pid)));
    return { ratio, row: [withSmaps ? 'on' : 'off', ...cpu, ratio.toFixed(2), ...memory] };
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

const folder = mkdtempSync(join(tmpdir(), 'sysinfo-bench-'));
const rulesFile = join(folder, 'groups.yml');
writeFileSync(rulesFile, RULES);
const workers = spawn('sh', ['-c', WORKERS], { detached: true, stdio: ['pipe', 'pipe', 'inherit'] });
try {
  await once(workers.stdout, 'data');
  const results = [await compare(rulesFile, false), await compare(rulesFile, true)];
  console.log(`${processCount} processes, a limit of ${DESCRIPTOR_LIMIT} descriptors; ${describeMachine()}\n`);
  printTable(
    ['smaps', 'CPU per scrape', "process-exporter's", 'Ratio', 'Resident', "process-exporter's"],
    results.map(({ row }) => row),
  );
  if (results.some(({ ratio }) => ratio > 1)) process.exitCode = 1;
} finally {
  workers.stdin.end();
  rmSync(folder, { recursive: true });
}
