import { expect, test } from 'vitest';
import { posixIpc } from '../../../src/collectors/kernel/posix-ipc.js';
import { collect, only } from '../../support/collect.js';
import { folder, link } from '../../support/fake-host.js';

const queue = (bytes: number) => `QSIZE:${bytes}        NOTIFY:0     SIGNO:0     NOTIFY_PID:0     `;

test('tells semaphores from shared memory, and passes over folders and links', async () => {
  const { series } = await collect(posixIpc, {
    '/dev/shm/sem.lock': Buffer.alloc(32),
    '/dev/shm/a': Buffer.alloc(1000),
    '/dev/shm/b': Buffer.alloc(24),
    '/dev/shm/folder/c': Buffer.alloc(7),
    '/dev/shm/link': link('a'),
  });
  expect(only(series, /semaphores|objects|size|mq/)).toEqual({
    sysinfo_ipc_posix_semaphores: 1,
    sysinfo_ipc_posix_shm_objects: 2,
    sysinfo_ipc_posix_shm_size_bytes: 1024,
  });
});

test('adds up the queues, as mq_overview(7) shows them, beside their limits', async () => {
  const { series } = await collect(posixIpc, {
    ...folder('/dev/mqueue', { a: queue(129), b: queue(1) }),
    ...folder('/proc/sys/fs/mqueue', { msg_max: 10, msgsize_max: 8192 }),
  });
  expect(series).toEqual({
    sysinfo_ipc_posix_mq_queues: 2,
    sysinfo_ipc_posix_mq_queued_bytes: 130,
    sysinfo_ipc_posix_mq_queue_limit_messages: 10,
    sysinfo_ipc_posix_mq_message_limit_bytes: 8192,
  });
});

test('gives no total of bytes when one queue cannot be read', async () => {
  const { series } = await collect(posixIpc, folder('/dev/mqueue', { a: queue(129), b: link('gone') }));
  expect(series).toEqual({ sysinfo_ipc_posix_mq_queues: 2 });
});
