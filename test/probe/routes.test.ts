import { truncateSync, utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { prepareSharing } from '../../src/cli/sharing.js';
import { PROBE_LIMITS } from '../../src/report/limits.js';
import { writeReport } from '../../src/report/write.js';
import { sample, samplePath, smallHost } from '../report/support.js';
import { agentOn } from '../support/collect.js';
import { seriesIn } from '../support/exposition.js';
import { lines, tempFile, tempFolder } from '../support/fake-host.js';
import { eventually } from '../support/processes.js';
import { scriptedServer } from '../support/tcp.js';

async function agentWith(...args: string[]) {
  const { agent, logs } = agentOn([], smallHost(), args);
  const { routes, sspServer } = await prepareSharing(agent);
  async function get(url: string, headers = {}) {
    const [path = '', query] = url.split('?');
    const reply = await routes.get(path)?.({ query: new URLSearchParams(query), headers });
    return { status: reply?.status, text: String(reply?.body) };
  }
  const probe = async (name: string, headers = {}) => seriesIn((await get(`/probe?target=${name}`, headers)).text);
  return { machine: agent.machine, routes, sspServer, logs, get, probe };
}

const target = (setting: string) => `--probe.targets=${setting}`;

test('nothing is shared by default', async () => {
  expect(await agentWith()).toMatchObject({ routes: new Map(), sspServer: undefined });
  await expect(agentWith('--ssp.listen-address=127.0.0.1:0')).rejects.toThrow('needs --ssp.config-file');
});

describe('/probe', () => {
  test("reads a file named in the config, whose age is its own time's or else its last change's", async () => {
    const foreign = tempFile(sample('sysinfo.txt'));
    utimesSync(foreign, 1e9, 1e9);
    const zoned = tempFile(lines('general||currenttime||Sun Sep  9 03:46:40 2001', 'general||utcoffset||7200'));
    const config = tempFile(
      lines('probe:', '  targets:', `    sun7.example.org: { file: ${foreign} }`, `    zoned: { file: ${zoned} }`),
    );
    const { probe } = await agentWith(`--config.file=${config}`);
    expect(await probe('sun7.example.org')).toMatchObject({
      probe_success: 1,
      node_memory_MemTotal_bytes: 1.5 * 2 ** 30,
    });
    for (const name of ['sun7.example.org', 'zoned']) {
      expect((await probe(name)).sysinfo_report_age_seconds).toBeCloseTo(Date.now() / 1000 - 1e9, -2);
    }
  });

  test('takes no path or address from a request', async () => {
    const file = tempFile(sample('sysinfo.txt'));
    const server = await scriptedServer('', {});
    const { get } = await agentWith(target(`a.file=${file}`));
    for (const query of [
      '',
      `target=${file}`,
      `target=127.0.0.1:${server.address.port}`,
      'target=__proto__',
      'target=a&target=a',
    ]) {
      expect((await get(`/probe?${query}`)).status).toBe(400);
    }
    expect(server.sockets).toEqual([]);
  });

  test('a file that is missing, empty, huge or no file fails, and is logged once', async () => {
    const huge = tempFile('');
    truncateSync(huge, PROBE_LIMITS.maxBytes + 1);
    const files = [`${tempFolder()}/gone`, tempFile(''), huge, tempFolder()];
    const { probe, logs } = await agentWith(...files.map((file, index) => target(`t${index}.file=${file}`)));
    for (const index of [0, 0, 1, 2, 3]) {
      expect(await probe(`t${index}`)).toEqual({ probe_success: 0, probe_duration_seconds: expect.any(Number) });
    }
    expect(logs).toEqual(
      [/no such file/, /no records/, /larger than the limit/, /not a regular file/].map((cause) =>
        expect.stringMatching(cause),
      ),
    );
  });

  test('probes that overlap share one fetch, and each keeps its own time-out', async () => {
    const server = await scriptedServer('* OK SSP\n', { CLASSLIST: '* OK general\n' });
    const { probe, logs } = await agentWith(
      target(`a.address=127.0.0.1:${server.address.port}`),
      '--probe.timeout=25s',
    );
    const [hurried, patient] = [probe('a', { 'x-prometheus-scrape-timeout-seconds': '0.05' }), probe('a')];
    expect((await hurried).probe_success).toBe(0);
    await eventually('the request', () => server.heard.includes('SEND general'));
    server.sockets[0]?.write(lines('* START', 'general||memory||1 KB', '* OK'));
    expect(await patient).toMatchObject({ probe_success: 1, node_memory_MemTotal_bytes: 1024 });
    expect(server.sockets).toHaveLength(1);
    expect(logs).toEqual([expect.stringContaining('no complete report within 40 ms')]);
  });

  const partitions = Array.from({ length: 100 }, (_, index) => ({ name: `sda${index}` }));
  test.each(['report', 'json'] as const)('offers other requests a turn at each entry of a %s file', async (format) => {
    const { probe, machine } = await agentWith(
      target(`a.file=${tempFile(writeReport({ partition: partitions }, format))}`),
    );
    const pause = vi.spyOn(machine, 'pause');
    expect((await probe('a')).probe_success).toBe(1);
    // Once as it is read, and once as it becomes series.
    expect(pause.mock.calls.length).toBeGreaterThanOrEqual(2 * partitions.length);
  });

  test('gives no serial number', async () => {
    const { get } = await agentWith(target(`a.file=${samplePath('sysinfo.txt')}`));
    const { text } = await get('/probe?target=a');
    expect(text).toContain('ST39102LC');
    expect(text).not.toMatch(/838F0042|LJ123456/);
  });

  test.each([
    [['a.password=hunter2'], /^--probe.targets: a password goes in a file of its own: name it in password-file$/],
    [['a.adress=h'], /unknown key "adress" of "a".*address/],
    [['a=h'], /"a" needs a file or an address/],
    [['a.file=f', 'a.address=h'], /^probe target "a": give either a file or an address/],
    [['a.address=h', 'a.username=u'], /both a user name and a password file/],
    [['a.address=h', 'a.classes=genral'], /got "genral"/],
  ])('%j is refused at start', async (settings, message) => {
    await expect(agentWith(...settings.map(target))).rejects.toThrow(message);
  });
});

describe('/report', () => {
  test('gives the format and the selection that are asked for', async () => {
    const { get } = await agentWith('--web.enable-report');
    expect((await get('/report')).text).toMatch(/^System\n +Host +db1\n/);
    expect((await get('/report?format=report&class=kernel')).text).toBe('kernel||kernel.pid_max|kernel.pid_max|4096\n');
    const json = JSON.parse((await get('/report?format=json&type=cpu&show=cpu2,sda')).text);
    expect(json).toEqual({ version: 1, device: [expect.objectContaining({ name: 'cpu2', model: 'Big' })] });
  });

  test('gives no process, socket or serial number', async () => {
    const { get } = await agentWith('--web.enable-report');
    for (const query of ['class=process', 'class=socket', 'format=html', 'type=x']) {
      expect((await get(`/report?${query}`)).status).toBe(400);
    }
    const { text } = await get('/report?class=all&format=json&process-detail=cmdline');
    expect(text).toContain('pid_max');
    expect(text).not.toMatch(/hunter2|SN4711|"process"/);
  });

  test('turns requests away when too many wait', async () => {
    const { get } = await agentWith('--web.enable-report');
    const replies = await Promise.all(Array.from({ length: 65 }, () => get('/report?class=memory')));
    expect(replies.map(({ status }) => status)).toEqual([...Array(64).fill(200), 503]);
    expect((await get('/report?class=memory')).status).toBe(200);
  });
});
