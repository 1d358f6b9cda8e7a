import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MIB } from '../support/block-tree.js';
import { only } from '../support/collect.js';
import { scrape } from '../support/exposition.js';
import { tempFile, tempFolder } from '../support/fake-host.js';
import { peerBinary, startAgent, startServer } from '../support/processes.js';

const run = (command: string, args: string[], input?: string) =>
  execFileSync(command, args, { encoding: 'utf8', input }).trim();
const canAttach = process.getuid?.() === 0 && existsSync('/dev/loop-control');

function attachImage(sizeMib: number, partitionTable?: string): string {
  const image = tempFile('');
  truncateSync(image, sizeMib * MIB);
  if (partitionTable !== undefined) run('sfdisk', ['--quiet', image], partitionTable);
  const device = run('losetup', ['--find', '--show', '--partscan', image]);
  onTestFinished(() => void run('losetup', ['--detach', device]));
  return device;
}

function mount(device: string, ...options: string[]): string {
  const mountPoint = tempFolder();
  run('mount', [...options, device, mountPoint]);
  onTestFinished(() => void run('umount', [mountPoint]));
  return mountPoint;
}

/** 100 MiB: a primary partition of 20, and an extended one of 60 that holds a logical one of 10. */
function attachPartitionedImage(): string {
  const device = attachImage(100, 'label: dos\n1MiB,20MiB,L\n21MiB,60MiB,E\n22MiB,10MiB,L\n');
  // For kernels that were built without a parser for this kind of table.
  if (!existsSync(`${device}p1`)) run('partx', ['--add', device]);
  return device;
}

test.runIf(canAttach)('a disk that is plugged in, partitioned and mounted agrees with lsblk', async () => {
  const agent = await startAgent();
  onTestFinished(async () => void (await agent.stop()));
  await scrape(agent.url);

  const device = attachPartitionedImage();
  const disk = basename(device);
  run('mkfs.ext4', ['-q', `${device}p5`]);
  const mountPoint = mount(`${device}p5`);

  const series = await scrape(agent.url);
  const [listed] = JSON.parse(
    run('lsblk', ['--json', '--bytes', '--output=NAME,SIZE,START,FSUSED', device]),
  ).blockdevices;
  expect(series[`sysinfo_block_device_size_bytes{device="${disk}"}`]).toBe(listed.size);
  expect(listed.children).toHaveLength(3);
  for (const { name, size, start, fsused } of listed.children) {
    expect(series[`sysinfo_partition_size_bytes{device="${name}"}`]).toBe(size);
    expect(series[`sysinfo_partition_start_bytes{device="${name}"}`]).toBe(start * 512);
    expect(series[`sysinfo_partition_used_bytes{device="${name}"}`]).toBe(fsused === null ? undefined : Number(fsused));
  }
  expect(series[`sysinfo_block_device_unallocated_bytes{device="${disk}"}`]).toBe((100 - 32) * MIB);
  expect(only(series, new RegExp(`^sysinfo_filesystem_backing_info.*disk="${disk}"`))).toEqual({
    [`sysinfo_filesystem_backing_info{block_device="${disk}p5",disk="${disk}",mountpoint="${mountPoint}",partition="${disk}p5"}`]: 1,
  });
});

test.runIf(canAttach)(
  'a disk whose partitions overrun a page of /proc/diskstats costs no disk its series',
  async () => {
    const device = attachImage(100);
    for (let number = 1; number <= 100; number++)
      run('addpart', [device, ...[number, number * 1024, 1024].map(String)]);
    const agent = await startAgent(['--collector.diskstats.device-exclude=^$']);
    onTestFinished(async () => void (await agent.stop()));
    const series = only(await scrape(agent.url), /^node_disk_reads_completed_total/);
    expect(Object.keys(only(series, new RegExp(`"${basename(device)}p\\d+"`)))).toHaveLength(100);
  },
);

const kernelHas = (type: string) => readFileSync('/proc/filesystems', 'utf8').includes(`\t${type}\n`);

test.runIf(canAttach && kernelHas('xfs') && kernelHas('btrfs'))(
  "XFS and a Btrfs mirror give node_exporter's series",
  async () => {
    const [single, left, right] = [attachImage(320), attachImage(320), attachImage(320)];
    run('mkfs.xfs', ['-q', single]);
    run('mkfs.btrfs', ['-q', '--data=raid1', '--metadata=raid1', left, right]);
    // Read-only, so that nothing changes between the two scrapes.
    mount(single, '-o', 'ro');
    mount(left, '-o', `ro,device=${right}`);

    const flags = ['--collector.disable-defaults', '--collector.xfs', '--collector.btrfs'];
    const agent = await startAgent(flags);
    onTestFinished(async () => void (await agent.stop()));
    const peer = await startServer(peerBinary('node_exporter'), flags);
    onTestFinished(async () => void (await peer.stop()));

    const ofTheseDevices = new RegExp(
      `^node_(xfs|btrfs)_.*device="(${[single, left, right].map((path) => basename(path)).join('|')})"`,
    );
    const expected = only(await scrape(peer.url), ofTheseDevices);
    expect(Object.keys(only(expected, /^node_btrfs_device_errors_total/))).toHaveLength(10);
    expect(only(await scrape(agent.url), ofTheseDevices)).toEqual(expected);
  },
);
