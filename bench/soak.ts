// Scrapes two agents that also push, and fails unless their heap, resident memory and descriptors stay flat. One reads
// a generated host whose devices and processes keep being replaced; the other this machine.
// Usage, after a build: npx tsx bench/soak.ts [SCRAPES]
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { counterTables, writeGeneratedHost } from '../test/support/generated-host.js';
import { AGENT_BIN, startServer, type Serving } from '../test/support/processes.js';
import { rootArguments, writeTree } from '../test/support/tree.js';
import { startReceiver } from './contenders.js';
import { describeMachine, mebibytes, printTable, residentBytes, scrapeOnce } from './measure.js';

const totalScrapes = Number(process.argv[2] ?? 100_000);
const REAL_SHARE = 0.25;
const CHECKPOINTS = 10;
const WARM_UP_CHECKPOINTS = 4;
const SCRAPES_PER_CHURN = 20;
const DEVICES = 2;
const PROCESSES = 4;

/**
 * The heap is counted in two parts. V8 goes on compiling functions that seldom run, such as those for a new device, so
 * its code grows for as long as some are left. Only the data can grow without end.
 */
const ALLOWED_GROWTH = { dataBytes: 2 ** 18, codeBytes: 2 ** 20, residentBytes: 8 * 2 ** 20, descriptors: 4 };
type Usage = typeof ALLOWED_GROWTH;

/** Runs the command unchanged, and answers each message with the sizes of the heap and its code after a full collection. */
const HEAP_PROBE = `
  process.on('message', () => {
    gc();
    const heapBytes = process.memoryUsage().heapUsed;
    const code = require('node:v8').getHeapCodeStatistics();
    process.send([heapBytes, code.code_and_metadata_size + code.bytecode_and_metadata_size]);
  }).channel.unref();
  require(process.argv[1]);`;

async function usageOf({ child, pid }: Serving): Promise<Usage> {
  child.send('heap');
  const [[heapBytes, codeBytes]] = (await once(child, 'message')) as [[number, number]];
  const descriptors = readdirSync(`/proc/${pid}/fd`).length;
  return { dataBytes: heapBytes - codeBytes, codeBytes, residentBytes: residentBytes(pid), descriptors };
}

/** The lowest of the first checkpoints after the warm-up against the lowest of the last: a push under way adds to one. */
function growing(history: readonly Usage[]): string[] {
  const half = (CHECKPOINTS + WARM_UP_CHECKPOINTS) / 2;
  return (Object.keys(ALLOWED_GROWTH) as (keyof Usage)[]).filter((figure) => {
    const values = history.map((usage) => usage[figure]);
    const growth = Math.min(...values.slice(half)) - Math.min(...values.slice(WARM_UP_CHECKPOINTS, half));
    return growth > ALLOWED_GROWTH[figure];
  });
}

async function soak(
  title: string,
  args: readonly string[],
  scrapes: number,
  before?: (round: number) => void,
): Promise<void> {
  const receiver = await startReceiver();
  const command = [AGENT_BIN, ...args, `--otlp.endpoint=${receiver.url}`, '--otlp.interval=1s'];
  const agent = await startServer(process.execPath, ['--expose-gc', '-e', HEAP_PROBE, '--', ...command], '/-/ready', {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const history: Usage[] = [];
  const rows: string[][] = [];
  try {
    for (let round = 0; history.length < CHECKPOINTS;) {
      for (; round < (scrapes * (history.length + 1)) / CHECKPOINTS; round++) {
        before?.(round);
        await scrapeOnce(agent);
      }
      const usage = await usageOf(agent);
      history.push(usage);
      const heap = [usage.dataBytes, usage.codeBytes].map((bytes) => `${(bytes / 1024).toFixed(0)} KiB`);
      rows.push([round, receiver.requests(), ...heap, mebibytes(usage.residentBytes), usage.descriptors].map(String));
    }
  } finally {
    await agent.stop();
    receiver.close();
  }
  const problems = growing(history).map((figure) => `${figure} grew`);
  if (receiver.requests() < 2) problems.push('nothing was pushed during the run');
  console.log(`\n${title}: ${problems.join(', ') || 'flat'}\n`);
  printTable(['Scrapes', 'Pushes', 'Heap: data', 'Heap: code', 'Resident', 'Descriptors'], rows);
  if (problems.length > 0) process.exitCode = 1;
}

const root = mkdtempSync('/dev/shm/sysinfo-soak-');

function churn(round: number): void {
  const generation = Math.floor(round / SCRAPES_PER_CHURN);
  const size = { cpus: 2 + (generation % 2), devices: DEVICES, processes: PROCESSES };
  const firstId = generation * PROCESSES;
  if (round % SCRAPES_PER_CHURN === 0) writeGeneratedHost(root, size, firstId);
  else writeTree(root, counterTables(size, round, firstId));
}

try {
  console.log(`${totalScrapes} scrapes on ${describeMachine()}`);
  const groups = ['--collector.process_groups', '--collector.process_groups.keep-empty=1s'];
  await soak('A churning host', [...rootArguments(root), ...groups], totalScrapes * (1 - REAL_SHARE), churn);
  await soak('This machine', [], totalScrapes * REAL_SHARE);
} finally {
  rmSync(root, { recursive: true });
}
