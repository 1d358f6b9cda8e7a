import { mkdtempSync, rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { only, type Series } from '../support/collect.js';
import { scrape } from '../support/exposition.js';
import { LARGE_HOST, PROCESSES_PER_NAME, writeGeneratedHost } from '../support/generated-host.js';
import { AGENT_BIN, startServer } from '../support/processes.js';
import { rootArguments } from '../support/tree.js';

const { cpus, devices, processes } = LARGE_HOST;
let root: string;

beforeAll(() => {
  root = mkdtempSync('/dev/shm/sysinfo-scale-');
  writeGeneratedHost(root, LARGE_HOST);
});
afterAll(() => rmSync(root, { recursive: true }));

async function startWith1024Descriptors(...args: string[]) {
  const command = [AGENT_BIN, ...rootArguments(root), '--collector.timeout=100s', ...args];
  const agent = await startServer('sh', ['-c', 'ulimit -n 1024 && exec "$@"', 'sh', ...command], '/-/ready');
  onTestFinished(async () => void (await agent.stop()));
  return agent;
}

const count = (series: Series, pattern: RegExp) => Object.keys(only(series, pattern)).length;
const total = (series: Series, pattern: RegExp) => Object.values(only(series, pattern)).reduce((a, b) => a + b, 0);

test('a large host is reported whole with 1,024 descriptors', async () => {
  const agent = await startWith1024Descriptors();
  await scrape(agent.url);
  const series = await scrape(agent.url);
  expect(count(series, /^node_cpu_seconds_total.*idle/)).toBe(cpus);
  for (const name of ['disk_io_now', 'filesystem_size_bytes', 'network_receive_bytes_total', 'network_speed_bytes']) {
    expect(count(series, new RegExp(`^node_${name}\\{`)), name).toBe(devices);
  }
  expect(total(series, /^sysinfo_collector_(errors_total|omitted_items)/), agent.output()).toBe(0);
});

test('/-/healthy answers during a long collection, and the cap on groups loses no process', async () => {
  const agent = await startWith1024Descriptors('--collector.process_groups');
  const scraping = fetch(`${agent.url}/metrics`);
  // One or two could have come before the collection began.
  for (let round = 0; round < 5; round++) {
    expect((await Promise.race([fetch(`${agent.url}/-/healthy`), scraping])).url).toMatch(/healthy$/);
  }
  await (await scraping).text();
  const series = await scrape(agent.url);
  expect(total(series, /^sysinfo_collector_errors_total/), agent.output()).toBe(0);
  const beyondCap = processes - 200 * PROCESSES_PER_NAME;
  expect(count(series, /^namedprocess_namegroup_num_procs/)).toBe(200 + 1);
  expect(total(series, /^namedprocess_namegroup_num_procs/)).toBe(processes);
  expect(series['namedprocess_namegroup_num_procs{groupname="(other)"}']).toBe(beyondCap);
  expect(series['sysinfo_collector_omitted_items{collector="process_groups"}']).toBe(beyondCap / PROCESSES_PER_NAME);
});

test('the cap on series holds, and says what it left out', async () => {
  const agent = await startWith1024Descriptors('--collector.max-series=1000');
  const series = await scrape(agent.url);
  // Each disk has 17 figures and its identity.
  expect(count(series, /^node_disk_/)).toBe(1000);
  expect(series['sysinfo_collector_omitted_items{collector="diskstats"}']).toBe(18 * devices - 1000);
});
