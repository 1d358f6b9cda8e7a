// Changes the real kernel's state, in namespaces that end with each test, and compares with util-linux and getconf.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parseExposition, seriesIn } from '../support/exposition.js';
import { tempFile } from '../support/fake-host.js';
import { AGENT_BIN } from '../support/processes.js';

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C', AGENT_BIN } });

const dump = (...flags: string[]) => `"$AGENT_BIN" dump --collector.disable-defaults ${flags.join(' ')}`;

/** Runs the commands in new IPC and mount namespaces, and gives the output of each. */
function isolated(...commands: string[]): string[] {
  const asRoot = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  return run('unshare', ...asRoot, '--ipc', '--mount', 'sh', '-ec', commands.join("; printf '\\0'; ")).split('\0');
}

function figure(text: string, title: string): number {
  const digits = new RegExp(`^${title}[ =]+(\\d+)`, 'm').exec(text)?.[1];
  if (digits === undefined) throw new Error(`no "${title}" in:\n${text}`);
  return Number(digits);
}

test('segments, a queue and a semaphore set made with ipcmk agree with ipcs', () => {
  const [, use = '', limits = '', metrics = ''] = isolated(
    'ipcmk -M 1000000; ipcmk -M 1; ipcmk -S 7; ipcmk -Q',
    'ipcs --summary',
    'ipcs --limits',
    dump('--collector.sysvipc', '--collector.sysvipc.limits', '--collector.kernel_tables'),
  );
  const series = seriesIn(metrics);
  expect(series).toMatchObject({
    sysinfo_ipc_shm_segments: 2,
    sysinfo_ipc_shm_size_bytes: 1_000_001,
    sysinfo_ipc_shm_unattached_segments: 2,
    sysinfo_ipc_sem_sets: 1,
    sysinfo_ipc_sem_semaphores: 7,
    sysinfo_ipc_msg_queues: 1,
  });
  expect(series).toMatchObject({
    sysinfo_ipc_shm_segments: figure(use, 'segments allocated'),
    sysinfo_ipc_sem_sets: figure(use, 'used arrays'),
    sysinfo_ipc_sem_semaphores: figure(use, 'allocated semaphores'),
    sysinfo_ipc_msg_queues: figure(use, 'allocated queues'),
    sysinfo_ipc_msg_queued_bytes: figure(use, 'used space'),
    sysinfo_ipc_sem_set_size_limit: figure(limits, 'max semaphores per array'),
    sysinfo_ipc_sem_operations_limit: figure(limits, 'max ops per semop call'),
    'sysinfo_kernel_table_used{resource="sysv_shm_pages"}': figure(use, 'pages allocated'),
    'sysinfo_kernel_table_limit{resource="sysv_shm_segments"}': figure(limits, 'max number of segments'),
    'sysinfo_kernel_table_limit{resource="sysv_semaphore_sets"}': figure(limits, 'max number of arrays'),
    'sysinfo_kernel_table_limit{resource="sysv_semaphores"}': figure(limits, 'max semaphores system wide'),
    'sysinfo_kernel_table_limit{resource="sysv_message_queues"}': figure(limits, 'max queues system wide'),
  });
});

test('POSIX shared memory and a queue are seen', () => {
  const [, metrics = ''] = isolated(
    `mount -t tmpfs dev /mnt; mkdir -p /mnt/dev/shm /mnt/dev/mqueue; mount -t mqueue mqueue /mnt/dev/mqueue
    touch /mnt/dev/mqueue/jobs; truncate -s 1M /mnt/dev/shm/sparse`,
    dump('--path.rootfs=/mnt', '--collector.posix_ipc'),
  );
  expect(seriesIn(metrics)).toMatchObject({
    sysinfo_ipc_posix_shm_size_bytes: 2 ** 20,
    sysinfo_ipc_posix_shm_allocated_bytes: 0,
    sysinfo_ipc_posix_mq_queues: 1,
    sysinfo_ipc_posix_mq_queued_bytes: 0,
  });
});

test('a changed sysctl shows as drift', () => {
  const config = tempFile('collector:\n  sysctl_drift:\n    expect:\n      kernel.sem: 250 32000 32 128\n');
  const step = (limits: string) => `echo ${limits} > /proc/sys/kernel/sem; ${dump(`--config.file=${config}`)}`;
  const drifts = isolated(step('250 32000 32 128'), step('250 32000 32 129')).map(
    (metrics) => seriesIn(metrics)['sysinfo_sysctl_drift{expected="250 32000 32 128",name="kernel.sem"}'],
  );
  expect(drifts).toEqual([0, 1]);
});

test('a lock held by flock is counted', () => {
  const series = seriesIn(run('flock', tempFile(''), '-c', dump('--collector.file_locks')));
  expect(series['sysinfo_file_locks_held{kind="flock"}']).toBeGreaterThanOrEqual(1);
});

test('sysconf values agree with getconf', () => {
  const peer = new Map(
    [...run('getconf', '-a').matchAll(/^(\w+) +(\d+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
  const ours = parseExposition(run('sh', '-c', dump('--collector.sysconf')))
    .filter(({ name }) => name === 'sysinfo_sysconf_value')
    .map(({ labels, value }) => [labels.name?.slice('_SC_'.length) ?? '', value] as const)
    // Memory changes between the two calls, and with a balloon driver so does its total.
    .filter(([name]) => !name.endsWith('PHYS_PAGES'));
  const peerValue = (name: string) =>
    ['', '_', 'P', 'POSIX', '_POSIX_'].map((prefix) => peer.get(prefix + name)).find((value) => value !== undefined);
  expect(ours.length).toBeGreaterThan(30);
  expect(ours).toEqual(ours.map(([name]) => [name, peerValue(name)]));
});
