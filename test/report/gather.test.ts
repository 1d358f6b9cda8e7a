import { expect, test } from 'vitest';
import { blockDevices } from '../../src/collectors/block/block-devices.js';
import { cpuTopology } from '../../src/collectors/cpu/cpu-topology.js';
import { meminfo } from '../../src/collectors/memory/meminfo.js';
import { uname } from '../../src/collectors/system/uname.js';
import { Machine } from '../../src/host/machine.js';
import { CLASS_NAMES } from '../../src/report/classes.js';
import { gatherReport } from '../../src/report/gather/index.js';
import { parseReport } from '../../src/report/parse.js';
import { writeReport } from '../../src/report/write.js';
import { agentOn, only } from '../support/collect.js';
import { fakeHost, lines, tempFile, type FakeHost } from '../support/fake-host.js';
import { contextOf, seriesInReport, smallHost } from './support.js';

const SHARED = /^(node_memory_|node_uname|sysinfo_cpu_|sysinfo_partition_|sysinfo_block_device_)/;

async function bothWays(host: FakeHost, format: 'report' | 'json') {
  const { series } = await agentOn([meminfo, cpuTopology, blockDevices, uname], host).collect();
  const report = await gatherReport(contextOf(host), ['general', 'memory', 'device', 'partition', 'network']);
  return { scraped: only(series, SHARED), readBack: only(await seriesInReport(writeReport(report, format)), SHARED) };
}

test.each(['report', 'json'] as const)('a report in the format %s gives the metrics of a scrape', async (format) => {
  const { scraped, readBack } = await bothWays(smallHost(), format);
  expect(scraped).toMatchObject({
    node_memory_HugePages_Total: 3,
    'sysinfo_cpu_cache_size_bytes{cpus="2",level="1",type="data"}': 65_536,
    'sysinfo_partition_start_bytes{device="sda2"}': 2_099_200 * 512,
  });
  expect(readBack).toEqual(scraped);
});

test.runIf(process.platform === 'linux')("this host's report gives the metrics of a scrape", async () => {
  const machine = new Machine();
  const { scraped, readBack } = await bothWays({ ...fakeHost(), machine }, 'report');
  expect(Object.keys(readBack).sort()).toEqual(Object.keys(scraped).sort());
  // The rest moves between the two readings.
  const steady = /^(node_memory_MemTotal|node_uname|sysinfo_(?!partition_used))/;
  expect(only(readBack, steady)).toEqual(only(scraped, steady));
  expect(scraped.node_memory_MemTotal_bytes).toBeGreaterThan(0);
});

test('every class that is gathered reads back equal', async () => {
  const licences = tempFile(
    lines(
      'FEATURE cc acme 1.0 permanent uncounted HOSTID=ANY SIGN=5EC2E7',
      'FEATURE ld acme 2.0 31-dec-2030 5 SIGN=5EC2E7',
    ),
  );
  const context = contextOf(smallHost(), ['--site=rack=B12', `--collector.licenses.file=${licences}`]);
  const report = await gatherReport(context, CLASS_NAMES);
  expect(report.license).toMatchObject([
    { name: 'cc', seats: 'uncounted', expiresAtSeconds: 'permanent' },
    { name: 'ld', seats: 5, expiresAtSeconds: Date.UTC(2031, 0, 1) / 1000 },
  ]);
  const filled = Object.fromEntries(Object.entries(report).filter(([, facts]) => Object.keys(facts).length > 0));
  for (const format of ['report', 'json'] as const) {
    const text = writeReport(report, format);
    expect((await parseReport(text, 'f')).report).toMatchObject(filled);
    expect(text).not.toMatch(/5EC2E7|hunter2/);
  }
});

test('a licence file that has gone costs only its own licences', async () => {
  const kept = tempFile(lines('FEATURE cc acme 1.0 permanent 5 SIGN=5EC2E7'));
  const args = [`${kept}.gone`, kept].map((path) => `--collector.licenses.file=${path}`);
  expect((await gatherReport(contextOf(smallHost(), args), ['license'])).license).toMatchObject([{ name: 'cc' }]);
});

test('a command line is read only when asked for by name', async () => {
  const context = contextOf(smallHost());
  const commandLine = async (detail: object) =>
    (await gatherReport(context, ['process'], detail)).process?.[0]?.commandLine;
  expect(await commandLine({ threads: true, regions: true, openFiles: true, numaNodes: true })).toBeUndefined();
  expect(await commandLine({ commandLine: true })).toBe('db --password=hunter2');
});
