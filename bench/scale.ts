// How the cost of a scrape grows on a generated host of ten times the size, beside node_exporter on the same files.
// Usage, after a build: npx tsx bench/scale.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scrape } from '../test/support/exposition.js';
import {
  counterTables,
  LARGE_HOST,
  SMALL_HOST,
  writeGeneratedHost,
  type HostSize,
} from '../test/support/generated-host.js';
import { AGENT_BIN, startServer, type Serving } from '../test/support/processes.js';
import { rootArguments, writeTree } from '../test/support/tree.js';
import { startNodeExporter } from './contenders.js';
import { cpuSeconds, describeMachine, mebibytes, printTable, residentBytes, scrapeOnce } from './measure.js';

const EMPTY_HOST: HostSize = { cpus: 1, devices: 0, processes: 0 };
const DESCRIPTOR_LIMIT = 1024;
const HEALTH_CHECK_INTERVAL_MILLIS = 10;

/** The host grows tenfold. The rest is room for the noise of a shared machine. */
const MAX_GROWTH = 13;

interface Contender {
  readonly name: string;
  readonly start: (args: readonly string[]) => Promise<Serving>;
  /** On the large host. The small one gets more, as it takes as many series to warm up the compiler. */
  readonly scrapes: number;
}

function startLimitedAgent(args: readonly string[]): Promise<Serving> {
  const limited = ['-c', `ulimit -n ${DESCRIPTOR_LIMIT} && exec "$@"`, 'sh', AGENT_BIN];
  // A collection that was cut short would look cheap.
  return startServer('sh', [...limited, ...args, '--collector.timeout=2m'], '/-/ready');
}

const startWithGroups: Contender['start'] = (args) => startLimitedAgent([...args, '--collector.process_groups']);

const AGENTS: readonly Contender[] = [
  { name: 'Defaults', start: startLimitedAgent, scrapes: 5 },
  { name: 'With process groups', start: startWithGroups, scrapes: 2 },
];

/** Netlink would tell it of this machine's interfaces, not the generated ones. */
const NODE_EXPORTER: Contender = {
  name: 'node_exporter',
  start: (args) => startNodeExporter([...args, '--no-collector.netdev.netlink']),
  scrapes: 1,
};

const folder = mkdtempSync('/dev/shm/sysinfo-scale-');
const rootOf = ({ cpus }: HostSize): string => join(folder, String(cpus));
let tick = 0;

async function withServer<T>(starting: Promise<Serving>, use: (server: Serving) => Promise<T>): Promise<T> {
  const server = await starting;
  return use(server).finally(() => server.stop());
}

/** Compressed, but without the time limit that Prometheus would name. */
async function scrapeWhole({ url }: Serving): Promise<string> {
  return (await fetch(`${url}/metrics`)).text();
}

/** Every counter moves between scrapes, so that nothing is saved by a file that has stayed the same. */
async function meanCpuMillis(server: Serving, size: HostSize, scrapes: number): Promise<number> {
  let totalMillis = 0;
  for (let round = 0; round < scrapes; round++) {
    writeTree(rootOf(size), counterTables(size, ++tick));
    const beforeSeconds = cpuSeconds(server.pid);
    await scrapeWhole(server);
    totalMillis += (cpuSeconds(server.pid) - beforeSeconds) * 1000;
  }
  return totalMillis / scrapes;
}

function measure(
  { start, scrapes }: Contender,
  size: HostSize,
): Promise<Record<'series' | 'cpuMillis' | 'bytes', number>> {
  const rounds = size === SMALL_HOST ? 5 * scrapes : scrapes;
  return withServer(start(rootArguments(rootOf(size))), async (server) => {
    const series = (await scrapeWhole(server)).match(/^[^#\n]/gm)?.length ?? 0;
    await meanCpuMillis(server, size, rounds - 1);
    const cpuMillis = await meanCpuMillis(server, size, rounds);
    return { series, cpuMillis, bytes: residentBytes(server.pid) };
  });
}

async function compare(contender: Contender): Promise<{ growth: number; row: string[] }> {
  const emptyBytes = await withServer(contender.start(rootArguments(rootOf(EMPTY_HOST))), async (server) => {
    await scrapeWhole(server);
    return residentBytes(server.pid);
  });
  const [small, large] = [await measure(contender, SMALL_HOST), await measure(contender, LARGE_HOST)];
  const [smallBytes, largeBytes] = [small.bytes - emptyBytes, large.bytes - emptyBytes];
  const [cpuGrowth, memoryGrowth] = [large.cpuMillis / small.cpuMillis, largeBytes / smallBytes];
  const row = [
    contender.name,
    `${small.series}, ${large.series}`,
    `${small.cpuMillis.toFixed(0)} ms, ${large.cpuMillis.toFixed(0)} ms`,
    cpuGrowth.toFixed(1),
    `${mebibytes(smallBytes)}, ${mebibytes(largeBytes)}`,
    memoryGrowth.toFixed(1),
  ];
  return { growth: Math.max(cpuGrowth, memoryGrowth), row };
}

/** Asks for /-/healthy again and again during one scrape. */
async function describeHealthChecks(server: Serving): Promise<string> {
  const startMillis = performance.now();
  const scraping = scrapeWhole(server).then(() => performance.now() - startMillis);
  let [worstMillis, scrapeMillis]: [number, number | undefined] = [0, undefined];
  while (scrapeMillis === undefined) {
    const askedMillis = performance.now();
    await scrapeOnce(server, '/-/healthy');
    worstMillis = Math.max(worstMillis, performance.now() - askedMillis);
    scrapeMillis = await Promise.race([scraping, sleep(HEALTH_CHECK_INTERVAL_MILLIS, undefined)]);
  }
  return `/-/healthy took at most ${worstMillis.toFixed(0)} ms during a scrape of ${scrapeMillis.toFixed(0)} ms`;
}

async function showLargeHost(server: Serving): Promise<void> {
  console.log(`\nThe large host with process groups, under a limit of ${DESCRIPTOR_LIMIT} descriptors:`);
  console.log(`- First scrape: ${await describeHealthChecks(server)}.`);
  console.log(`- Second scrape: ${await describeHealthChecks(server)}.`);
  const series = Object.entries(await scrape(server.url));
  const faults = series.filter(([key, count]) => key.startsWith('sysinfo_collector_errors_total') && count > 0);
  const omitted = series.filter(([key, count]) => key.startsWith('sysinfo_collector_omitted_items') && count > 0);
  console.log(`- Collectors with faults: ${faults.length}.`);
  for (const [key, count] of [...faults, ...omitted]) console.log(`- ${key} ${count}`);
  if (faults.length > 0) process.exitCode = 1;
}

try {
  writeGeneratedHost(rootOf(EMPTY_HOST), EMPTY_HOST);
  for (const size of [SMALL_HOST, LARGE_HOST]) {
    writeGeneratedHost(rootOf(size), size);
    console.log(`${size.cpus} CPUs, ${size.devices} each of disks, mounts and interfaces, ${size.processes} processes`);
  }
  console.log(`Measured on ${describeMachine()}\n`);
  const results = [];
  for (const contender of AGENTS) results.push(await compare(contender));
  if (results.some(({ growth }) => growth > MAX_GROWTH)) process.exitCode = 1;
  printTable(
    ['Small, large', 'Series', 'CPU per scrape', 'Ratio', 'Memory above an empty host', 'Ratio'],
    [...results, await compare(NODE_EXPORTER)].map(({ row }) => row),
  );
  await withServer(startWithGroups(rootArguments(rootOf(LARGE_HOST))), showLargeHost);
} finally {
  rmSync(folder, { recursive: true });
}
