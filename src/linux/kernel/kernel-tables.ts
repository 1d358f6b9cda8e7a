// The kernel's host-wide tables that have a limit. Each is counted in entries, and none needs a walk over processes.
import type { Host } from '../../host/host.js';
import { readNumber } from '../parse/attributes.js';
import { readConntrackTable } from '../net/conntrack.js';
import { readFileTable } from './file-table.js';
import { readLoadavg } from '../cpu/loadavg.js';
import { listPosixQueues } from './posix-ipc.js';
import { readSocketCounts } from '../net/sockstat.js';
import { readSemaphoreLimits, readSysvIpcUse } from './sysv-ipc.js';
import { columns, singleRow } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface KernelTable {
  readonly resource: string;
  readonly used: number;
  readonly limit: number;
}

const parseTcpMemoryLimits = singleRow(columns({ min: decimal, pressure: decimal, max: decimal }));

/** Only the tables whose use and limit are both known. */
export function readKernelTables(host: Host): KernelTable[] {
  const tables: KernelTable[] = [];
  const add = (resource: string, used: number | undefined, limit: number | undefined): void => {
    if (used !== undefined && limit !== undefined) tables.push({ resource, used, limit });
  };
  const number = (path: string): number | undefined => readNumber(host, path);

  const threads = readLoadavg(host)?.threads;
  add('threads', threads, number('/proc/sys/kernel/threads-max'));
  // Every thread takes a process id, not only every process.
  add('pids', threads, number('/proc/sys/kernel/pid_max'));

  const files = readFileTable(host);
  add('files', files?.allocated, files?.maximum);
  add('aio_events', number('/proc/sys/fs/aio-nr'), number('/proc/sys/fs/aio-max-nr'));
  add('ptys', number('/proc/sys/kernel/pty/nr'), number('/proc/sys/kernel/pty/max'));
  const conntrack = readConntrackTable(host);
  add('conntrack_entries', conntrack.entries, conntrack.limit);

  const tcp = readSocketCounts(host).find(({ protocol }) => protocol === 'TCP')?.counts;
  add('tcp_memory_pages', tcp?.get('mem'), host.parse('/proc/sys/net/ipv4/tcp_mem', parseTcpMemoryLimits)?.max);
  add('tcp_orphans', tcp?.get('orphan'), number('/proc/sys/net/ipv4/tcp_max_orphans'));

  const { sharedMemory, semaphores, messages } = readSysvIpcUse(host);
  const semaphoreLimits = readSemaphoreLimits(host);
  add('sysv_shm_segments', sharedMemory?.segments, number('/proc/sys/kernel/shmmni'));
  add('sysv_shm_pages', sharedMemory?.pages, number('/proc/sys/kernel/shmall'));
  add('sysv_semaphore_sets', semaphores?.sets, semaphoreLimits?.sets);
  add('sysv_semaphores', semaphores?.semaphores, semaphoreLimits?.semaphores);
  add('sysv_message_queues', messages?.queues, number('/proc/sys/kernel/msgmni'));
  add('posix_message_queues', listPosixQueues(host)?.length, number('/proc/sys/fs/mqueue/queues_max'));
  return tables;
}
