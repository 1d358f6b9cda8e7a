import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { only } from '../support/collect.js';
import { scrape } from '../support/exposition.js';
import { tempFile } from '../support/fake-host.js';
import { eventually, freePort, startAgent } from '../support/processes.js';

async function startWith(args: string[]) {
  const agent = await startAgent(args);
  onTestFinished(async () => void (await agent.stop()));
  /** Gives what the reload logged. */
  async function reload(path: string, text: string): Promise<string> {
    const before = agent.output().length;
    writeFileSync(path, text);
    agent.child.kill('SIGHUP');
    await eventually('the reload', () => /msg=(reloaded|"cannot reload)/.test(agent.output().slice(before)));
    return agent.output().slice(before);
  }
  return { agent, reload };
}

const groups = (name: string) => `process_names: [{name: ${name}, cmdline: ['.']}]`;

test('collectors and the log level follow the config file, and a flag still wins over it', async () => {
  const config = tempFile('collector.loadavg: false');
  const { agent, reload } = await startWith([`--config.file=${config}`, '--collector.entropy']);
  await reload(config, 'collector: {entropy: false, vmstat: false}');
  const series = await scrape(agent.url);
  expect(Object.keys(only(series, /^node_(load1$|entropy_avail|vmstat)/)).sort()).toEqual([
    'node_entropy_available_bits',
    'node_load1',
  ]);
  expect((await fetch(`${agent.url}/metrics?collect[]=loadavg`)).status).toBe(200);
  expect(await reload(config, 'log.format: json\nbad: 1')).toContain('level=ERROR');
  writeFileSync(config, 'log.format: json');
  agent.child.kill('SIGHUP');
  await eventually('a line of JSON', () => agent.output().includes('"msg":"reloaded"'));
});

test('a bad file of any kind changes nothing, and a gauge says so', async () => {
  const [config, rules] = [tempFile(''), tempFile(groups('first'))];
  const { agent, reload } = await startWith([`--config.file=${config}`, `--collector.process_groups.config=${rules}`]);
  writeFileSync(config, 'collector.loadavg: false');
  expect(await reload(rules, 'process_names: [')).toMatch(/keeping the old settings.*not valid YAML/);
  expect(await scrape(agent.url)).toMatchObject({
    node_load1: expect.any(Number),
    'namedprocess_namegroup_num_procs{groupname="first"}': expect.any(Number),
    sysinfo_exporter_config_last_reload_successful: 0,
  });
  await reload(rules, groups('second'));
  const series = await scrape(agent.url);
  expect(Object.keys(only(series, /num_procs|node_load1$/))).toEqual([
    'namedprocess_namegroup_num_procs{groupname="second"}',
  ]);
  expect(series.sysinfo_exporter_config_last_reload_successful).toBe(1);
});

test('a collector whose settings are the same keeps its counters', async () => {
  const config = tempFile('');
  const { agent, reload } = await startWith([
    `--config.file=${config}`,
    `--collector.process_groups.config=${tempFile(groups('all'))}`,
  ]);
  const cpuSeconds = async () =>
    (await scrape(agent.url))['namedprocess_namegroup_cpu_seconds_total{groupname="all",mode="user"}'] ?? 0;
  const before = await eventually('some CPU time', cpuSeconds);
  await reload(config, 'collector.loadavg: false');
  expect(await cpuSeconds()).toBeGreaterThanOrEqual(before);
});

test('a setting that needs a restart says so at each reload, and keeps its value', async () => {
  const config = tempFile('');
  const { agent, reload } = await startWith([`--config.file=${config}`]);
  for (const text of ['web.telemetry-path: /m', 'web: {telemetry-path: /m}']) {
    expect(await reload(config, text)).toMatch(/needs a restart" setting=web.telemetry-path/);
  }
  expect((await fetch(`${agent.url}/metrics`)).status).toBe(200);
});

test('the SSP server takes its new rules', async () => {
  const [config, port] = [tempFile('Auth=host\nAllow=127.0.0.1\n'), await freePort()];
  const { reload } = await startWith([`--ssp.config-file=${config}`, `--ssp.listen-address=127.0.0.1:${port}`]);
  async function greeting() {
    const socket = connect(port, '127.0.0.1');
    return String(await once(socket, 'data').finally(() => socket.destroy()));
  }
  expect(await greeting()).not.toContain('denied');
  await reload(config, 'Auth=host\nAllow=127.0.0.2\n');
  expect(await greeting()).toContain('Access denied');
});
