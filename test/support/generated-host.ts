// A host of any size, for measuring growth. It has only what grows with a host; see sample-host.ts for all the rest.
import { disk, mounts, partition, udev } from './block-tree.js';
import { BOOT_TIME_SECONDS, fakeProcesses } from './fake-processes.js';
import { MEMORY } from './sample-host/memory.js';
import { counts, merged } from './sample-host/rows.js';
import { folder, lines, writeTree, type Tree } from './tree.js';

export interface HostSize {
  readonly cpus: number;
  /** As many disks, mounts and interfaces. */
  readonly devices: number;
  readonly processes: number;
}

export const SMALL_HOST: HostSize = { cpus: 64, devices: 100, processes: 2000 };
export const LARGE_HOST: HostSize = { cpus: 640, devices: 1000, processes: 20_000 };

/** So many processes have the same name. */
export const PROCESSES_PER_NAME = 20;
const CPUS_PER_SOCKET = 32;
const FIRST_PID = 1000;

const range = (length: number, first = 0) => Array.from({ length }, (_, index) => first + index);
const hex = (value: number) => value.toString(16).padStart(8, '0');

function cpuFiles(cpu: number, total: number): Tree {
  const socket = Math.floor(cpu / CPUS_PER_SOCKET);
  return folder(`/sys/devices/system/cpu/cpu${cpu}`, {
    online: 1,
    'topology/physical_package_id': socket,
    'topology/core_id': cpu % CPUS_PER_SOCKET,
    'topology/thread_siblings_list': cpu,
    'topology/core_siblings_list': `${socket * CPUS_PER_SOCKET}-${Math.min((socket + 1) * CPUS_PER_SOCKET, total) - 1}`,
    ...folder('cache/index0', { level: 1, type: 'Data', size: '32K', shared_cpu_list: cpu }),
  });
}

function deviceFiles(id: number): Tree {
  const [name, minor] = [`nvme${id}n1`, 2 * id];
  return {
    ...disk(name, `259:${minor}`, 1000),
    ...partition(`${name}/${name}p1`, `259:${minor + 1}`, 1, 900),
    ...udev(`259:${minor}`, 'ID_MODEL=Quick', `ID_SERIAL_SHORT=S${id}`),
    ...folder(`/sys/class/net/eth${id}`, {
      ...{ address: '02:00:00:00:00:01', ifindex: id + 2, flags: '0x1003', mtu: 1500, operstate: 'up' },
      ...{ carrier: 1, carrier_changes: 1, dormant: 0, speed: 10_000, duplex: 'full' },
    }),
  };
}

function processFiles(index: number): Tree {
  const pid = FIRST_PID + index;
  return fakeProcesses({ [pid]: { name: `app${Math.floor(index / PROCESSES_PER_NAME)}`, user: 7, start: pid } });
}

/** The tables whose counters move. Each `tick` gives other values. */
export function counterTables({ cpus, devices }: HostSize, tick: number, firstId = 0): Tree {
  const ids = range(devices, firstId);
  const count = 1000 + tick;
  return {
    '/proc/stat': lines(
      ...['', ...range(cpus)].map((cpu) => `cpu${cpu} ${counts(10, count)}`),
      `btime ${BOOT_TIME_SECONDS}`,
    ),
    '/proc/schedstat': lines('version 15', 'timestamp 1', ...range(cpus).map((cpu) => `cpu${cpu} ${counts(9, count)}`)),
    '/proc/net/softnet_stat': lines(...range(cpus).map((cpu) => [...range(12, count), cpu].map(hex).join(' '))),
    '/proc/diskstats': lines(...ids.map((id) => `259 ${2 * id} nvme${id}n1 ${counts(17, count)}`)),
    '/proc/net/dev': lines('Inter-| Receive', ' face |bytes', ...ids.map((id) => `eth${id}: ${counts(16, count)}`)),
  };
}

/** Devices and processes are numbered from `firstId`, so that another number gives a host with all new ones. */
export function writeGeneratedHost(root: string, size: HostSize, firstId = 0): void {
  const [cpus, ids] = [range(size.cpus), range(size.devices, firstId)];
  writeTree(root, { '/proc': null, '/sys': null, '/run': null, '/mnt': null });
  for (const index of range(size.processes, firstId)) writeTree(root, processFiles(index));
  writeTree(root, {
    ...counterTables(size, 0, firstId),
    ...merged(cpus.map((cpu) => cpuFiles(cpu, size.cpus))),
    ...merged(ids.map(deviceFiles)),
    ...mounts(
      ...ids.map((id): Parameters<typeof mounts>[0] => [
        `259:${2 * id + 1}`,
        `/mnt/${id}`,
        'ext4',
        `/dev/nvme${id}n1p1`,
      ]),
    ),
    '/sys/devices/system/cpu/online': lines(`0-${size.cpus - 1}`),
    '/sys/kernel/uevent_seqnum': firstId,
    '/proc/cpuinfo': cpus.map((cpu) => lines(`processor\t: ${cpu}`, 'model name\t: Sample', '')).join(''),
    '/proc/partitions': lines(
      'major minor  #blocks  name',
      '',
      ...ids.map((id) => `259 ${2 * id} 1024000 nvme${id}n1`),
    ),
    '/proc/meminfo': MEMORY['/proc/meminfo'] ?? '',
    ...folder('/proc/sys/kernel', { pid_max: 4_194_304, 'threads-max': 126_934 }),
  });
}
