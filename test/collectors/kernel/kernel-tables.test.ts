import { expect, test } from 'vitest';
import { kernelTables } from '../../../src/collectors/kernel/kernel-tables.js';
import { pageSizeBytes } from '../../../src/host/own-process.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';
import { SYSV_TABLES } from '../../support/sysv-ipc.js';

test('gives every use beside its limit', async () => {
  const { series } = await collect(kernelTables, {
    ...SYSV_TABLES,
    '/proc/loadavg': '0.20 0.18 0.12 1/80 11206\n',
    '/proc/net/sockstat': lines('sockets: used 9', 'TCP: inuse 4 orphan 6 tw 4 alloc 17 mem 55'),
    '/dev/mqueue/jobs': '',
    ...folder('/proc/sys/kernel', { 'threads-max': 7000, pid_max: 32_768, 'pty/nr': 3, 'pty/max': 4096 }),
    ...folder('/proc/sys/kernel', { shmmni: 100, shmall: 9000, msgmni: 16, sem: '250\t32000\t32\t128' }),
    ...folder('/proc/sys/fs', { 'file-nr': '640\t0\t8000', 'aio-nr': 64, 'aio-max-nr': 512, 'mqueue/queues_max': 256 }),
    ...folder('/proc/sys/net/ipv4', { tcp_mem: '100\t200\t300', tcp_max_orphans: 60 }),
    ...folder('/proc/sys/net/netfilter', { nf_conntrack_count: 12, nf_conntrack_max: 2048 }),
  });
  const expected = {
    threads: [80, 7000],
    pids: [80, 32_768],
    files: [640, 8000],
    aio_events: [64, 512],
    ptys: [3, 4096],
    conntrack_entries: [12, 2048],
    tcp_memory_pages: [55, 300],
    tcp_orphans: [6, 60],
    sysv_shm_segments: [3, 100],
    // The two small segments take a page each.
    sysv_shm_pages: [1_048_576 / pageSizeBytes() + 2, 9000],
    sysv_semaphore_sets: [2, 128],
    sysv_semaphores: [20, 32_000],
    sysv_message_queues: [1, 16],
    posix_message_queues: [1, 256],
  };
  expect(only(series, /_table_/)).toEqual(
    Object.fromEntries(
      Object.entries(expected).flatMap(([resource, [used, limit]]) => [
        [`sysinfo_kernel_table_used{resource="${resource}"}`, used],
        [`sysinfo_kernel_table_limit{resource="${resource}"}`, limit],
      ]),
    ),
  );
  expect(series.sysinfo_kernel_last_pid).toBe(11_206);
});

test('a use without its limit, or a limit without its use, is left out', async () => {
  const { series } = await collect(kernelTables, folder('/proc/sys/fs', { 'aio-nr': 64, 'mqueue/queues_max': 256 }));
  expect(series).toEqual({});
});

test('gives the inode and dentry caches, as Documentation/admin-guide/sysctl/fs.rst orders the columns', async () => {
  const tree = folder('/proc/sys/fs', { 'inode-nr': '500\t20', 'dentry-state': '900\t700\t45\t0\t300\t0' });
  expect((await collect(kernelTables, tree)).series).toEqual({
    sysinfo_kernel_inodes: 500,
    sysinfo_kernel_inodes_unused: 20,
    sysinfo_kernel_dentries: 900,
    sysinfo_kernel_dentries_unused: 700,
    sysinfo_kernel_dentries_negative: 300,
  });
});

test("an old kernel's padding is no count of negative dentries", async () => {
  const { series } = await collect(kernelTables, { '/proc/sys/fs/dentry-state': '900\t700\t45\t0\t0\t0\n' });
  expect(series).toEqual({ sysinfo_kernel_dentries: 900, sysinfo_kernel_dentries_unused: 700 });
});
