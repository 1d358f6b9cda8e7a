// systemd, a web server and a database, each in its cgroup.
import { fakeProcesses, KERNEL_THREAD, type FakeTask } from '../fake-processes.js';
import { folder, lines, type Tree } from '../tree.js';
import { merged } from './rows.js';

const BUSY: FakeTask = {
  parent: 1,
  user: 81_234,
  system: 9123,
  minorFaults: 45_678,
  majorFaults: 12,
  virtualBytes: 268_435_456,
  residentPages: 12_288,
  swapKibibytes: 512,
  voluntary: 7123,
  involuntary: 345,
  read: 9_123_456,
  written: 812_345,
  descriptors: 3,
  wchan: 'ep_poll',
};

const CGROUP_BY_PID = { 1: '/init.scope', 640: '/system.slice/nginx.service', 812: '/system.slice/postgresql.service' };

function memoryMaps(pid: string, cgroup: string): Tree {
  return folder(`/proc/${pid}`, {
    cgroup: `0::${cgroup}`,
    maps: '55d0c0a00000-55d0c0a21000 r-xp 00001000 fd:00 1311                       /usr/lib/libc.so.6',
    numa_maps: '55d0c0a00000 default file=/usr/lib/libc.so.6 mapped=33 N0=20 N1=13 kernelpagesize_kB=4',
    smaps_rollup: lines(
      '55d0c0a00000-7ffd3b9fe000 ---p 00000000 00:00 0                          [rollup]',
      'Rss:               49152 kB',
      'Pss:               30720 kB',
      'SwapPss:             256 kB',
      'Locked:               64 kB',
    ),
  });
}

const PRESSURE = lines(
  'some avg10=0.12 avg60=0.08 avg300=0.03 total=912345',
  'full avg10=0.05 avg60=0.02 avg300=0.01 total=412345',
);

function service(unit: string): Tree {
  return folder(`/sys/fs/cgroup/system.slice/${unit}`, {
    'cpu.stat': lines(
      'user_usec 812340000',
      'system_usec 91230000',
      'nr_periods 9123',
      'nr_throttled 45',
      'throttled_usec 812345',
    ),
    'cpu.max': '150000 100000',
    'cpu.pressure': PRESSURE,
    'io.pressure': PRESSURE,
    'memory.pressure': PRESSURE,
    'io.stat': '8:0 rbytes=9123456 wbytes=812345 rios=912 wios=345 dbytes=0 dios=0',
    'memory.current': 83_886_080,
    'memory.stat': lines('anon 50331648', 'file 33554432', 'inactive_file 16777216'),
    'memory.events': lines('low 0', 'high 0', 'max 7', 'oom 1', 'oom_kill 1'),
    'memory.max': 1_073_741_824,
    'memory.high': 'max',
    'memory.swap.current': 524_288,
    'memory.swap.max': 'max',
    'pids.current': 2,
    'pids.max': 4915,
  });
}

export const WORKLOAD: Tree = {
  ...fakeProcesses({
    1: { ...BUSY, name: 'systemd', parent: 0, start: 12, argv: ['/sbin/init'] },
    2: { ...KERNEL_THREAD, name: 'kthreadd', start: 12 },
    640: {
      ...BUSY,
      name: 'nginx',
      uid: 33,
      start: 950,
      argv: ['/usr/sbin/nginx', '--site=shop'],
      threads: { 640: { ...BUSY, name: 'nginx' }, 641: { ...BUSY, name: 'worker', state: 'R' } },
    },
    812: { ...BUSY, name: 'postgres', state: 'D', start: 1210 },
  }),
  '/proc/1/comm': lines('systemd'),
  ...merged(Object.entries(CGROUP_BY_PID).map(([pid, cgroup]) => memoryMaps(pid, cgroup))),
  '/sys/fs/cgroup/cgroup.controllers': lines('cpuset cpu io memory pids'),
  ...service('nginx.service'),
  ...service('postgresql.service'),
};
