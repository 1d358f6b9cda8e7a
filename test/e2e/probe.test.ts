import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { samplePath } from '../report/support.js';
import { seriesIn } from '../support/exposition.js';
import { lines, tempFile } from '../support/fake-host.js';
import { AGENT_BIN, CHECKOUT, eventually, freePort, startAgent } from '../support/processes.js';
import { startPrometheus } from '../support/prometheus.js';
import { converse, flood, scriptedServer, tcpClient } from '../support/tcp.js';

const page = readFileSync(join(CHECKOUT, 'docs/ssp.md'), 'utf8');
const PASSWORD = 'a-long-password';

async function agentWith(...args: string[]) {
  const agent = await startAgent(['--log.level=debug', ...args]);
  onTestFinished(async () => expect(await agent.stop()).toBe(0));
  return agent;
}

async function sspAgent() {
  const port = await freePort();
  const config = tempFile(lines('Auth=user', `User=monitor ${PASSWORD}`));
  const agent = await agentWith(
    `--ssp.config-file=${config}`,
    `--ssp.listen-address=127.0.0.1:${port}`,
    '--site=rack=B12',
  );
  await eventually('the SSP server', () => agent.output().includes('listening for SSP'));
  return { ...agent, port };
}

test('Prometheus probes one agent, which fetches over SSP from a second', async () => {
  const far = await sspAgent();
  const hp1 = { address: `127.0.0.1:${far.port}`, username: 'monitor', 'password-file': tempFile(`${PASSWORD}\n`) };
  const config = tempFile(JSON.stringify({ probe: { targets: { hp1, aix2: { file: samplePath('sysinfo.txt') } } } }));
  const near = await agentWith(`--config.file=${config}`);
  const documented = /^# prometheus.yml\n(.*?)^```/ms.exec(page)?.[1] ?? '';
  const prometheus = await startPrometheus(
    parse(documented.replace('localhost:9100', near.address).replace('2m', '3s')),
  );
  onTestFinished(() => prometheus.stop());

  await prometheus.queryEventually('sum(probe_success) == 2');
  const memory = await prometheus.queryEventually('node_memory_MemTotal_bytes');
  expect(Object.fromEntries(memory.map(({ metric, value }) => [metric.instance, value]))).toEqual({
    hp1: totalmem(),
    aix2: 1.5 * 2 ** 30,
  });
  expect(await prometheus.query('sysinfo_site_info{instance="hp1",rack="B12"}')).toHaveLength(1);
  expect(await prometheus.query('sysinfo_report_age_seconds{instance="hp1"} < 60')).toHaveLength(1);
  expect(await prometheus.query('{__name__=~"process_.*|.*_build_info|node_scrape_.*"}')).toEqual([]);
  expect(near.output() + far.output()).not.toContain(PASSWORD);
});

test("the docs' transcript can be typed into a plain TCP client", async () => {
  const { port } = await sspAgent();
  const client = tcpClient(port);
  const withoutVersion = (text: string) => text.replace(/ \d+\.\d+\.\d+\S*\n/, '\n');
  let expected = '';
  for (const line of /^```text\n(.*?)\n```/ms.exec(page)?.[1]?.split('\n') ?? []) {
    if (!line.startsWith('> ')) {
      expected = withoutVersion(`${expected}${line}\n`);
      continue;
    }
    await eventually(`the answer before ${line}`, () => withoutVersion(client.received()).length >= expected.length);
    expect(withoutVersion(client.received())).toBe(expected);
    client.socket.write(`${line.slice(2)}\r\n`);
  }
  expect(withoutVersion(await client.closed)).toBe(expected);
  expect(await converse(port, `AUTH PASSWORD monitor ${PASSWORD}\nMEMBERS\n`)).toMatch(
    /^\* START\n(\w+(\|[^|\n]*){3}\n)+\* OK$/m,
  );
});

test('report --host fetches with a login, and fails without', async () => {
  const { port } = await sspAgent();
  const report = (...args: string[]) =>
    spawnSync(AGENT_BIN, ['report', '--host=127.0.0.1', `--port=${port}`, '--format=json', ...args], {
      encoding: 'utf8',
    });
  const { stdout } = report('--username=monitor', `--password-file=${tempFile(PASSWORD)}`, '--show=memory');
  expect(JSON.parse(stdout).general).toEqual({ memoryBytes: totalmem() });
  expect(report()).toMatchObject({ status: 1, stderr: expect.stringContaining('wants a login') });
});

test('a stalled or endless peer ends in probe_success 0 within the time-out', async () => {
  const opening = ['* OK SSP\n', '* OK general\n'] as const;
  const sending = (SEND: Parameters<typeof scriptedServer>[1][string]) =>
    scriptedServer(opening[0], { CLASSLIST: opening[1], SEND });
  const peers = {
    silent: await scriptedServer('', {}),
    stalled: await sending('* START\ngeneral||memory||1 KB\n'),
    dripping: await sending((socket) => {
      const timer = setInterval(() => socket.write('general||memory||1 KB\n'), 20);
      socket.on('close', () => clearInterval(timer));
    }),
    records: await sending(flood('general||memory||1 KB\n')),
    line: await sending(flood('x')),
    statuses: await sending(flood('*-OK more\n')),
  };
  const targets = Object.entries(peers).map(
    ([name, { address }]) => `--probe.targets=${name}.address=127.0.0.1:${address.port}`,
  );
  const { url } = await agentWith('--probe.timeout=2s', ...targets);
  for (const [name, { sockets }] of Object.entries(peers)) {
    const series = seriesIn(await (await fetch(`${url}/probe?target=${name}`)).text());
    expect(series, name).toEqual({ probe_success: 0, probe_duration_seconds: expect.any(Number) });
    // The slack is for a loaded machine.
    expect(series.probe_duration_seconds, name).toBeLessThan(5);
    await eventually(`the agent to hang up on ${name}`, () => sockets.every(({ destroyed }) => destroyed));
  }
  expect((await fetch(`${url}/metrics`)).ok).toBe(true);
});
