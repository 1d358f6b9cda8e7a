import { execFileSync, spawnSync } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { allMetrics } from '../../scripts/declarations.js';
import { collectors } from '../../src/collectors/index.js';
import { AGENT_BIN, startAgent, type Serving } from '../support/processes.js';
import { scrapeJob, startPrometheus, type Prometheus } from '../support/prometheus.js';
import { startRelay, type Relay } from '../support/relay.js';

const FORMATS = { openmetrics: 'application/openmetrics-text', text: 'text/plain' };

let agent: Serving;
let prometheus: Prometheus;
let relays: Record<string, Relay>;

beforeAll(async () => {
  agent = await startAgent();
  // Prometheus 2.42 cannot be told which format to ask for, so the relay for text withholds its Accept header.
  relays = { openmetrics: await startRelay(agent.url), text: await startRelay(agent.url, { accept: 'text/plain' }) };
  prometheus = await startPrometheus({
    scrape_configs: Object.entries(relays).map(([job, { address }]) => scrapeJob(job, [address])),
  });
  await prometheus.queryEventually('count(count_over_time(node_load1[1m]) >= 3) == 2');
});

afterAll(async () => {
  await Promise.all([prometheus?.stop(), agent?.stop()]);
  for (const relay of Object.values(relays ?? {})) relay.close();
});

const columns = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8' }).split('\n')[1]!.match(/\d+/g)!.map(Number);

test.each(Object.entries(FORMATS))('Prometheus scrapes %s, and has what free and df say', async (job, contentType) => {
  const value = async (name: string, labels = '') =>
    (await prometheus.query(`${name}{job="${job}"${labels}}`))[0]!.value;
  const onRoot = (name: string) => value(`node_filesystem_${name}`, ',mountpoint="/"');
  const [total, , , , , available] = columns('free', '--bytes');
  const [size, used, free, inodes] = columns('df', '--block-size=1', '--output=size,used,avail,itotal', '/');
  const MOVING_BYTES = 512 * 2 ** 20;

  expect([...relays[job]!.replyKinds]).toEqual([expect.stringMatching(new RegExp(`^${contentType};.* gzip$`))]);
  expect(await value('node_memory_MemTotal_bytes')).toBe(total);
  expect([await onRoot('size_bytes'), await onRoot('files')]).toEqual([size, inodes]);
  expect(Math.abs((await value('node_memory_MemAvailable_bytes')) - available!)).toBeLessThan(MOVING_BYTES);
  expect(Math.abs((await onRoot('avail_bytes')) - free!)).toBeLessThan(MOVING_BYTES);
  expect(Math.abs(size! - (await onRoot('free_bytes')) - used!)).toBeLessThan(MOVING_BYTES);
});

test('both formats give the same series, and every collector works', async () => {
  const names = async (job: string) =>
    (await prometheus.query(`count by (__name__) ({job="${job}"})`))
      .map(({ metric, value }) => `${metric.__name__} ${value}`)
      .sort();
  expect(await names('text')).toEqual(await names('openmetrics'));
  expect(await prometheus.query('node_scrape_collector_success == 0 or sysinfo_collector_errors_total > 0')).toEqual(
    [],
  );
});

test('sockets, cores and threads are those of lscpu', async () => {
  const rows = execFileSync('lscpu', ['--parse=CPU,CORE,SOCKET'], { encoding: 'utf8' })
    .match(/^\d.*/gm)!
    .map((row) => row.split(','));
  for (const [column, name] of ['threads', 'cores', 'sockets'].entries()) {
    expect((await prometheus.query(`sysinfo_cpu_${name}`))[0]!.value, name).toBe(
      new Set(rows.map((row) => row[column])).size,
    );
  }
});

test('promtool has nothing to say about any sysinfo metric, with every collector on', () => {
  const input = execFileSync(AGENT_BIN, ['dump', ...collectors.map(({ name }) => `--collector.${name}`)], {
    maxBuffer: 2 ** 28,
  });
  const { stdout, stderr, status } = spawnSync('promtool', ['check', 'metrics'], { input, encoding: 'utf8' });
  // 3 is for remarks on names, which node_exporter's own names earn. 1 is for text that does not parse.
  expect([0, 3]).toContain(status);
  expect((stdout + stderr).split('\n').filter((line) => line.includes('sysinfo_'))).toEqual([]);
});

test('nor about those that this host cannot show', () => {
  const ours = new Map(
    allMetrics
      .filter(({ name }) => name.startsWith('sysinfo_'))
      .map((metric) => [metric.name.replace(/[<>]/g, ''), metric]),
  );
  const input = [...ours]
    .map(
      ([name, { type, labelNames }]) =>
        `# HELP ${name} x\n# TYPE ${name} ${type}\n${name}{${labelNames.map((label) => `${label.replace(/[<>]/g, '')}="x"`)}} 1\n`,
    )
    .join('');
  expect(spawnSync('promtool', ['check', 'metrics'], { input, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
