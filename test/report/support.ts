import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { silentLogger } from '../../src/log/logger.js';
import { reportFamilies } from '../../src/report/families.js';
import { parseReport } from '../../src/report/parse.js';
import { seriesOf, settingsFrom } from '../support/collect.js';
import { fakeHost, folder, lines, type FakeHost } from '../support/fake-host.js';

export const samplePath = (name: string) => fileURLToPath(new URL(`samples/${name}`, import.meta.url));
export const sample = (name: string) => readFileSync(samplePath(name), 'utf8');

export async function factsIn(...records: string[]) {
  return (await parseReport(lines(...records), 'f')).report;
}

export async function seriesInReport(text: string) {
  return seriesOf(await reportFamilies(await parseReport(text, 'f')));
}

export function contextOf({ machine }: FakeHost, args: string[] = []) {
  return { machine, settings: settingsFrom(args), logger: silentLogger };
}

function cpu(number: number, l1Size: string) {
  const path = `/sys/devices/system/cpu/cpu${number}`;
  const geometry = { coherency_line_size: 64, ways_of_associativity: 8 };
  return {
    ...folder(`${path}/topology`, { thread_siblings_list: number, core_siblings_list: '0-2' }),
    ...folder(`${path}/cache/index0`, { level: 1, type: 'Data', size: l1Size, shared_cpu_list: number, ...geometry }),
    ...folder(`${path}/cache/index1`, {
      level: 2,
      type: 'Unified',
      size: '2048K',
      shared_cpu_list: '0-2',
      number_of_sets: 4096,
      ...geometry,
    }),
  };
}

/** Three CPUs of two kinds, a disk with swap and an idle partition, and one process. */
export function smallHost() {
  return fakeHost({
    '/proc/meminfo': lines(
      'MemTotal: 4194304 kB',
      'MemAvailable: 1048576 kB',
      'Active(anon): 12 kB',
      'HugePages_Total: 3',
    ),
    '/proc/stat': lines('cpu0 100 0 50 1000', 'ctxt 77', 'btime 1700000000'),
    '/proc/cpuinfo': [0, 1, 2]
      .map((number) =>
        lines(`processor\t: ${number}`, 'vendor_id\t: Acme', `model name\t: ${number < 2 ? 'Small' : 'Big'}`, ''),
      )
      .join(''),
    '/proc/swaps': lines('Filename Type Size Used Priority', '/dev/sda1 partition 1048576 262144 -2'),
    '/proc/7/stat': lines(`7 (db) S 1 7 7 0 -1 0 0 0 0 0 150 50 0 0 20 0 1 0 100 4096 1${' 0'.repeat(28)}`),
    '/proc/7/cmdline': 'db\0--password=hunter2\0',
    ...folder('/proc/sys/kernel', {
      hostname: 'db1',
      ostype: 'Linux',
      osrelease: '6.1.0',
      version: '#1 SMP',
      arch: 'x86_64',
      pid_max: 4096,
    }),
    ...folder('/sys/class/dmi/id', { sys_vendor: 'Acme', product_name: 'Box 9', product_serial: 'SN4711' }),
    '/sys/devices/system/cpu/online': '0-2\n',
    ...cpu(0, '32K'),
    ...cpu(1, '32K'),
    ...cpu(2, '64K'),
    ...folder('/sys/block/sda', { dev: '8:0', size: 8_388_608, 'device/model': 'Spinner', 'queue/rotational': 1 }),
    ...folder('/sys/block/sda/sda1', { dev: '8:1', partition: 1, start: 2048, size: 2_097_152 }),
    ...folder('/sys/block/sda/sda2', { dev: '8:2', partition: 2, start: 2_099_200, size: 4_194_304 }),
    '/run/udev/data/b8:2': lines('E:ID_PART_ENTRY_TYPE=0x8e', 'E:ID_FS_TYPE=LVM2_member'),
  });
}
