import { expect, test } from 'vitest';
import { services } from '../../../src/collectors/process/services.js';
import { collect, only, type Series } from '../../support/collect.js';
import { folder, lines, link, type Tree } from '../../support/fake-host.js';

const ROOT = '/sys/fs/cgroup';
const V2 = { [`${ROOT}/cgroup.controllers`]: 'cpu io memory pids\n' };
const SDA = { '/sys/dev/block/8:0': link('../../devices/pci0000:00/block/sda') };

/** Without the common prefix and the labels of the one cgroup. */
function short(series: Series): Series {
  const shorten = (key: string) =>
    key.replace(/^sysinfo_cgroup_|cgroup="[^"]*",?|,?unit="[^"]*"/g, '').replace('{}', '');
  return Object.fromEntries(Object.entries(series).map(([key, value]) => [shorten(key), value]));
}

async function reported(paths: string[], args: string[] = []) {
  const tree: Tree = Object.fromEntries(paths.map((path) => [`${ROOT}${path}/pids.current`, 1]));
  const { series, omittedCount } = await collect(services, { ...V2, ...tree }, args);
  return { paths: Object.keys(series).map((key) => /cgroup="([^"]*)"/.exec(key)?.[1]), omittedCount };
}

test('reads version 2, as Documentation/admin-guide/cgroup-v2.rst defines its files', async () => {
  const { series, errorCount } = await collect(services, {
    ...V2,
    ...SDA,
    ...folder(`${ROOT}/system.slice/db.service`, {
      'cpu.stat': lines(
        'user_usec 1500000',
        'system_usec 250000',
        'nr_periods 40',
        'nr_throttled 4',
        'throttled_usec 9000',
      ),
      'cpu.max': '150000 100000',
      'cpu.pressure': lines('some avg10=0.00 avg60=0.00 avg300=0.00 total=2000000'),
      'io.pressure': lines('some avg10=0.00 total=3000000', 'full avg10=0.00 total=1000000'),
      'memory.current': 1000,
      'memory.stat': lines('anon 600', 'inactive_file 300'),
      'memory.max': 4096,
      'memory.high': 'max',
      'memory.swap.current': 7,
      'memory.swap.max': 0,
      'memory.events': lines('oom 5', 'oom_kill 2'),
      'pids.current': 12,
      'pids.max': 100,
      'io.stat': lines('7:1 ', '7:0 8:0 rbytes=10 wbytes=20 rios=1 wios=2 dbytes=0 dios=0', '9:9 rbytes=0 wbytes=0'),
      'cpuset.cpus.effective': '0-3',
    }),
  });
  expect(series['sysinfo_cgroup_tasks{cgroup="/system.slice/db.service",unit="db.service"}']).toBe(12);
  expect(short(series)).toEqual({
    'cpu_seconds_total{mode="user"}': 1.5,
    'cpu_seconds_total{mode="system"}': 0.25,
    cpu_limit_cores: 1.5,
    cpu_periods_total: 40,
    cpu_throttled_periods_total: 4,
    cpu_throttled_seconds_total: 0.009,
    memory_used_bytes: 1000,
    memory_working_set_bytes: 700,
    memory_anonymous_bytes: 600,
    memory_limit_bytes: 4096,
    swap_used_bytes: 7,
    swap_limit_bytes: 0,
    oom_kills_total: 2,
    tasks: 12,
    tasks_limit: 100,
    'io_read_bytes_total{device="sda"}': 10,
    'io_written_bytes_total{device="sda"}': 20,
    'io_reads_total{device="sda"}': 1,
    'io_writes_total{device="sda"}': 2,
    'pressure_waiting_seconds_total{resource="cpu"}': 2,
    'pressure_waiting_seconds_total{resource="io"}': 3,
    'pressure_stalled_seconds_total{resource="io"}': 1,
  });
  expect(errorCount).toBe(0);
});

const V1 = {
  ...SDA,
  [`${ROOT}/cpu`]: link('cpu,cpuacct'),
  [`${ROOT}/cpuacct`]: link('cpu,cpuacct'),
  ...folder(`${ROOT}/cpu,cpuacct/batch`, {
    'cpuacct.stat': lines('user 150', 'system 25'),
    'cpu.stat': lines('nr_periods 40', 'nr_throttled 4', 'throttled_time 9000000'),
    'cpu.cfs_quota_us': 50000,
    'cpu.cfs_period_us': 100000,
  }),
  ...folder(`${ROOT}/memory/batch`, {
    'memory.usage_in_bytes': 1000,
    'memory.limit_in_bytes': 4096,
    'memory.stat': lines('rss 1', 'total_rss 600', 'total_inactive_file 1100'),
    'memory.oom_control': lines('oom_kill_disable 0', 'under_oom 0', 'oom_kill 2'),
  }),
  ...folder(`${ROOT}/blkio/batch`, {
    'blkio.throttle.io_service_bytes': lines('8:0 Read 10', '8:0 Write 20', '8:0 Total 30', 'Total 30'),
    'blkio.throttle.io_serviced': lines('8:0 Read 1', '8:0 Write 2', '8:0 Total 3', 'Total 3'),
  }),
  ...folder(`${ROOT}/pids/batch`, { 'pids.current': 12, 'pids.max': 'max' }),
  ...folder(`${ROOT}/cpuset/batch`, { 'cpuset.effective_cpus': '2-3', 'cpuset.effective_mems': '0' }),
};

test('joins the hierarchies of version 1', async () => {
  expect(short((await collect(services, V1)).series)).toEqual({
    'cpu_seconds_total{mode="user"}': 1.5,
    'cpu_seconds_total{mode="system"}': 0.25,
    cpu_limit_cores: 0.5,
    cpu_periods_total: 40,
    cpu_throttled_periods_total: 4,
    cpu_throttled_seconds_total: 0.009,
    memory_used_bytes: 1000,
    memory_working_set_bytes: 0,
    memory_anonymous_bytes: 600,
    memory_limit_bytes: 4096,
    oom_kills_total: 2,
    tasks: 12,
    'io_read_bytes_total{device="sda"}': 10,
    'io_written_bytes_total{device="sda"}': 20,
    'io_reads_total{device="sda"}': 1,
    'io_writes_total{device="sda"}': 2,
    'cpuset_info{cpus="2-3",memory_nodes="0"}': 1,
  });
});

test('on a hybrid host, takes CPU time and pressure from version 2 and the rest from version 1', async () => {
  const unified = folder(`${ROOT}/unified/batch`, {
    'cpu.stat': 'user_usec 1504000',
    'memory.pressure': 'some total=1000000',
  });
  expect(short((await collect(services, { ...V1, ...unified })).series)).toMatchObject({
    'cpu_seconds_total{mode="user"}': 1.504,
    'pressure_waiting_seconds_total{resource="memory"}': 1,
    cpu_throttled_periods_total: 4,
    memory_used_bytes: 1000,
  });
});

test('gives no limit where version 1 has none', async () => {
  const { series } = await collect(services, {
    ...V1,
    [`${ROOT}/cpu,cpuacct/batch/cpu.cfs_quota_us`]: -1,
    [`${ROOT}/memory/batch/memory.limit_in_bytes`]: '9223372036854771712\n',
  });
  expect(only(series, /limit/)).toEqual({});
});

const LASTING = [
  '/docker',
  '/init.scope',
  '/user.slice',
  '/kubepods.slice/kubepods-burstable.slice',
  '/system.slice/docker.service',
  '/system.slice/system-postgresql.slice/postgresql@15-main.service',
];
const PASSING = [
  '/docker/web',
  '/dev-mqueue.mount',
  '/user.slice/user-1000.slice',
  '/user.slice/user-1000.slice/session-4.scope',
  '/system.slice/docker-0a1b.scope',
  '/system.slice/docker.service/payload',
  '/system.slice/run-u42.service',
  '/system.slice/run-p812-i1112.service',
  '/system.slice/system-sshd.slice/sshd@3-192.0.2.1:22-192.0.2.7:50312.service',
  '/kubepods.slice/kubepods-burstable.slice/kubepods-burstable-pod0a1b2c3d_0a1b_0a1b_0a1b_0a1b2c3d4e5f.slice',
  '/a.slice/a-b.slice/a-b-c.slice/deep.service',
];

test('reports units and top-level cgroups, but no name that is made anew each time', async () => {
  expect((await reported([...PASSING, ...LASTING])).paths).toEqual(LASTING);
});

test('looks elsewhere when asked', async () => {
  const args = ['--collector.services.descend=^/docker$', '--collector.services.cgroup-include=^/docker/'];
  expect((await reported([...PASSING, ...LASTING], args)).paths).toEqual(['/docker/web']);
});

test('keeps the upper levels under the cap, and says how many it left out', async () => {
  const found = await reported(
    ['/a.slice', '/a.slice/x.service', '/a.slice/y.service', '/z'],
    ['--collector.services.max-cgroups=3'],
  );
  expect(found).toEqual({ paths: ['/a.slice', '/z', '/a.slice/x.service'], omittedCount: 1 });
});

test('a bad line costs only itself, and a host without cgroups is quiet', async () => {
  const broken = await collect(services, {
    ...V2,
    [`${ROOT}/a/cpu.stat`]: lines('user_usec x', 'system_usec 1000000'),
  });
  expect([short(broken.series), broken.errorCount]).toEqual([{ 'cpu_seconds_total{mode="system"}': 1 }, 1]);
  expect(await collect(services, {})).toMatchObject({ series: {}, success: true, errorCount: 0 });
});
