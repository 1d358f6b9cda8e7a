import { expect, test } from 'vitest';
import { sysvipc } from '../../../src/collectors/kernel/sysvipc.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';
import { SHM_HEADER, SYSV_TABLES } from '../../support/sysv-ipc.js';

const limits = folder('/proc/sys/kernel', { shmmax: 4096, msgmax: 8192, msgmnb: 16_384, sem: '250\t32000\t32\t128' });

test('adds up segments, sets and queues', async () => {
  expect((await collect(sysvipc, { ...SYSV_TABLES, ...limits })).series).toEqual({
    sysinfo_ipc_shm_segments: 3,
    sysinfo_ipc_shm_size_bytes: 1_048_576 + 1 + 100,
    sysinfo_ipc_shm_resident_bytes: 2 * 65_536,
    sysinfo_ipc_shm_swapped_bytes: 131_072,
    sysinfo_ipc_shm_unattached_segments: 2,
    sysinfo_ipc_shm_unattached_bytes: 101,
    sysinfo_ipc_sem_sets: 2,
    sysinfo_ipc_sem_semaphores: 20,
    sysinfo_ipc_msg_queues: 1,
    sysinfo_ipc_msg_queued_messages: 4,
    sysinfo_ipc_msg_queued_bytes: 900,
  });
});

test('gives the limits on one object when asked', async () => {
  expect((await collect(sysvipc, limits, ['--collector.sysvipc.limits'])).series).toEqual({
    sysinfo_ipc_shm_segment_limit_bytes: 4096,
    sysinfo_ipc_msg_message_limit_bytes: 8192,
    sysinfo_ipc_msg_queue_limit_bytes: 16_384,
    sysinfo_ipc_sem_set_size_limit: 250,
    sysinfo_ipc_sem_operations_limit: 32,
  });
});

test('a table with only its header is zero; an empty or missing one is absent', async () => {
  const { series } = await collect(sysvipc, { '/proc/sysvipc/shm': lines(SHM_HEADER), '/proc/sysvipc/sem': '' });
  expect(series.sysinfo_ipc_shm_segments).toBe(0);
  expect(only(series, /_sem_|_msg_/)).toEqual({});
});

test('a kernel without the rss column gives no resident size', async () => {
  const table = lines(SHM_HEADER.replace(' rss swap', ''), '0 1 600 500 10 0 1 0 0 0 0 0 0 1700000000');
  const { series } = await collect(sysvipc, { '/proc/sysvipc/shm': table });
  expect(only(series, /size|resident|swapped/)).toEqual({ sysinfo_ipc_shm_size_bytes: 500 });
});

test('a bad or cut-off line costs only its segment', async () => {
  const table = `${lines(SHM_HEADER, '0 0 600 x', '0 1 600 500 10 0 1 0 0 0 0 0 0 1 0 0')}0 2 600 7`;
  const { series, errorCount } = await collect(sysvipc, { '/proc/sysvipc/shm': table });
  expect([series.sysinfo_ipc_shm_segments, series.sysinfo_ipc_shm_size_bytes, errorCount]).toEqual([1, 500, 2]);
});
