import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { scrape, seriesIn } from '../support/exposition.js';
import { fakeHost, lines, tempFile } from '../support/fake-host.js';
import { AGENT_BIN, CHECKOUT, startAgent } from '../support/processes.js';
import { rootArguments } from '../support/tree.js';

const run = (...args: string[]) =>
  spawnSync(AGENT_BIN, args, { encoding: 'utf8', timeout: 60_000, maxBuffer: 2 ** 28 });

test.each([
  [['--web.listen-adress=:1'], 'unknown flag --web.listen-adress; did you mean --web.listen-address?'],
  [['dunp'], 'unknown command "dunp"; did you mean dump?'],
  [['dump', '--collector.vmstat.fields=('], '--collector.vmstat.fields: bad pattern "(": missing closing )'],
  [['check-config', '--config.file=/no/such.yml'], '/no/such.yml: no such file or directory'],
  [['--web.listen-address='], 'nothing to do: there is neither an address to listen on nor an OTLP endpoint'],
])('%j gets one line and status 2', (args, message) => {
  expect(run(...args)).toMatchObject({ status: 2, stdout: '', stderr: `sysinfo-exporter: ${message}\n` });
});

test('a busy port gets one line and status 1', async () => {
  const agent = await startAgent();
  onTestFinished(async () => void (await agent.stop()));
  expect(run(`--web.listen-address=${agent.address}`)).toMatchObject({
    status: 1,
    stderr: `sysinfo-exporter: cannot listen on ${agent.address}: address already in use\n`,
  });
});

test('--version and --help', () => {
  const { version } = JSON.parse(readFileSync(`${CHECKOUT}/package.json`, 'utf8'));
  expect(run('--version').stdout).toContain(`sysinfo-exporter ${version} `);
  const { status, stdout } = run('--help');
  expect([status, stdout.includes('--web.listen-address')]).toEqual([0, true]);
  expect(stdout.split('\n').filter((line) => line.length > 100)).toEqual([]);
  expect(run('--help-long').stdout).toContain('--collector.vmstat.fields');
});

test('dump and check-config follow the config file', () => {
  const { root } = fakeHost({ '/proc/loadavg': lines('1.25 0 0 1/1 1'), '/proc/meminfo': lines('MemTotal: 1 kB') });
  const config = `--config.file=${tempFile(lines('collector:', '  disable-defaults: true', '  loadavg: true'))}`;
  expect(run('check-config', config)).toMatchObject({ status: 0, stdout: 'The configuration is valid.\n' });
  const series = seriesIn(run('dump', config, ...rootArguments(root)).stdout);
  expect([series.node_load1, series.node_memory_MemTotal_bytes]).toEqual([1.25, undefined]);
});

test('a file that is not UTF-8 is read, with a warning in the log', () => {
  const path = tempFile(Buffer.from('log.format: json\n# Köln\n', 'latin1'));
  const { status, stderr } = run('check-config', `--config.file=${path}`);
  expect(status).toBe(0);
  expect(JSON.parse(stderr)).toMatchObject({ level: 'WARN', msg: expect.stringContaining(`${path}:2: not UTF-8`) });
});

test('dump into a pipe that closes early ends quietly', () => {
  const { stdout, stderr } = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', '"$0" dump | head -c 6; echo " $?"', AGENT_BIN],
    { encoding: 'utf8' },
  );
  expect({ stdout, stderr }).toEqual({ stdout: '# HELP 0\n', stderr: '' });
});

test('it logs JSON when asked, and SIGTERM ends it with status 0', async () => {
  const agent = await startAgent(['--log.format=json']);
  expect(await agent.stop()).toBe(0);
  const entries = agent
    .output()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ level: 'INFO', msg: 'listening', address: agent.address }));
});

test('a closed log pipe does not end it', async () => {
  const { root } = fakeHost({ '/proc/meminfo': lines('bad', 'MemTotal: 1 kB') });
  const agent = await startAgent(['--log.level=debug', ...rootArguments(root)]);
  agent.child.stderr?.destroy();
  for (let round = 1; round <= 3; round++) {
    expect((await scrape(agent.url))['sysinfo_collector_errors_total{collector="meminfo"}']).toBeGreaterThanOrEqual(
      round,
    );
  }
  expect(await agent.stop()).toBe(0);
});
