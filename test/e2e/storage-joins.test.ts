import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MIB, STACKED_HOST } from '../support/block-tree.js';
import { tempFolder } from '../support/fake-host.js';
import { CHECKOUT, startAgent } from '../support/processes.js';
import { scrapeJob, startPrometheus } from '../support/prometheus.js';
import { rootArguments, writeTree } from '../support/tree.js';

const page = readFileSync(join(CHECKOUT, 'docs/host.md'), 'utf8');
const documented = [...page.matchAll(/```promql\n(sysinfo_filesystem_backing_info.*?)```/gs)];

test('the documented joins lead from a filesystem to its volume, partitions and disks', async () => {
  const root = tempFolder();
  writeTree(root, STACKED_HOST);
  const agent = await startAgent(rootArguments(root));
  onTestFinished(async () => void (await agent.stop()));
  const prometheus = await startPrometheus({ scrape_configs: [scrapeJob('node', [agent.address])] });
  onTestFinished(() => prometheus.stop());
  await prometheus.queryEventually('sysinfo_filesystem_backing_info');

  // The tree's filesystems are as full as the disk that it is on, so the threshold is raised to take them all.
  const [toDisks = '', toGroup = '', toRoom = ''] = documented.map(([, query = '']) => query.replace('< 0.1', '<= 1'));
  const rows = async (query: string, ...labels: string[]) =>
    (await prometheus.query(query)).map(({ metric }) => labels.map((name) => metric[name] ?? '-').join(' ')).sort();

  expect(await rows(toDisks, 'mountpoint', 'device', 'volume', 'partition', 'disk')).toEqual([
    '/ /dev/root - sda1 sda',
    '/data /dev/vdb - - vdb',
    '/mnt/bound /dev/mapper/my--vg-srv my--vg-srv nvme0n1p1 nvme0n1',
    '/mnt/bound /dev/mapper/my--vg-srv my--vg-srv sda2 sda',
    '/srv /dev/mapper/my--vg-srv my--vg-srv nvme0n1p1 nvme0n1',
    '/srv /dev/mapper/my--vg-srv my--vg-srv sda2 sda',
  ]);
  expect(await rows(toGroup, 'disk', 'volume_group', 'logical_volume')).toEqual(['nvme0n1 my-vg srv', 'sda my-vg srv']);
  const room = (await prometheus.query(toRoom)).map(({ metric, value }) => [metric.disk, value]);
  expect(Object.fromEntries(room)).toEqual({ nvme0n1: 99 * MIB, sda: 0 });
});
