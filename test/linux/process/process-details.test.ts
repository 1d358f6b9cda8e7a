import { expect, test, vi } from 'vitest';
import { readProcessDetails } from '../../../src/linux/process/process-details.js';
import { ProcessMemoryReader } from '../../../src/linux/process/process-memory.js';
import { fakeHost, lines, link } from '../../support/fake-host.js';
import { BOOT, BOOT_TIME_SECONDS, fakeProcesses } from '../../support/fake-processes.js';

const TREE = {
  ...BOOT,
  ...fakeProcesses({
    9: {
      uid: 33,
      user: 150,
      start: 250,
      descriptors: 2,
      argv: ['app', '', '--password=hunter2', '', ''],
      threads: { 9: {}, 10: { name: 'gc', state: 'R', system: 25 } },
    },
  }),
  '/etc/passwd': lines('www-data:x:33:33::/var/www:/bin/false', 'alias:x:33:33::/:/bin/false'),
  '/proc/9/exe': link('/usr/bin/app'),
  '/proc/9/maps': lines(
    '00400000-00452000 r-xp 00001000 08:02 173521      /opt/my app (deleted)',
    '7f0000000000-7f0000002000 rw-p 00000000 00:00 0 ',
    'ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0                  [vsyscall]',
  ),
  '/proc/9/numa_maps': lines(
    '00400000 default file=/opt/my\\040app mapped=9 N0=6 N1=3 kernelpagesize_kB=4',
    '7f0000000000 bind:1 huge dirty=2 N1=2 kernelpagesize_kB=2048',
    '7f1000000000 default',
  ),
};

test('gives a summary, and nothing that was not asked for', async () => {
  const [details] = await readProcessDetails(fakeHost(TREE).host);
  expect(details).toMatchObject({
    pid: 9,
    userId: 33,
    userName: 'www-data',
    executable: '/usr/bin/app',
    userSeconds: 1.5,
    startTimeSeconds: BOOT_TIME_SECONDS + 2.5,
    openDescriptors: 2,
    descriptorLimit: 1024,
  });
  for (const part of ['threads', 'regions', 'numaNodes', 'openFiles', 'commandLine'])
    expect(details).not.toHaveProperty(part);
});

test('gives threads, regions, pages per node and open files, still without the command line', async () => {
  const request = { threads: true, regions: true, numaNodes: true, openFiles: true };
  const [details] = await readProcessDetails(fakeHost(TREE).host, request);
  expect(details).toMatchObject({
    threads: [{ id: 9 }, { id: 10, name: 'gc', state: 'R', systemSeconds: 0.25 }],
    regions: [
      { startAddress: '00400000', sizeBytes: 0x52000, offsetBytes: 0x1000, path: '/opt/my app (deleted)' },
      { sizeBytes: 0x2000, permissions: 'rw-p', path: undefined },
      { sizeBytes: 0x1000, path: '[vsyscall]' },
    ],
    numaNodes: [
      { node: 0, pages: 6, sizeBytes: 6 * 4096 },
      { node: 1, pages: 5, sizeBytes: 3 * 4096 + 2 * 2 ** 21 },
    ],
    openFiles: [
      { descriptor: 0, target: 'pipe:[0]' },
      { descriptor: 1, target: 'pipe:[1]' },
    ],
  });
  expect(JSON.stringify(details)).not.toContain('hunter2');
});

test('gives the command line on request, without the padding of a rewritten title', async () => {
  const [details] = await readProcessDetails(fakeHost(TREE).host, { commandLine: true });
  expect(details?.commandLine).toEqual(['app', '', '--password=hunter2']);
});

test('reads the first 256 KiB of a longer command line', async () => {
  const { host } = fakeHost(fakeProcesses({ 1: { argv: ['x'.repeat(300_000)] } }));
  expect(await new ProcessMemoryReader().commandLine(host, 1)).toEqual(['x'.repeat(256 * 1024)]);
});

test('leaves a stuck process alone, gives up at eight of them, and recovers', async () => {
  const { host, faults } = fakeHost(TREE);
  const read = vi.spyOn(host, 'readSlow').mockResolvedValue(undefined);
  const isHung = vi.spyOn(host, 'isHung').mockReturnValue(true);
  const memory = new ProcessMemoryReader();
  await memory.commandLine(host, 1);
  await memory.share(host, 1);
  expect(read).toHaveBeenCalledTimes(1);
  for (let pid = 2; pid <= 9; pid++) await memory.commandLine(host, pid);
  expect(read).toHaveBeenCalledTimes(8);
  expect(faults).toEqual([expect.stringContaining('stuck')]);
  read.mockRestore();
  isHung.mockRestore();
  expect(await memory.commandLine(host, 9)).toContain('app');
});
