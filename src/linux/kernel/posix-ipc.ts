// POSIX shared memory and named semaphores are files in /dev/shm; message queues are files in /dev/mqueue.
import { sum } from '../../facts/sum.js';
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal } from '../parse/values.js';

const SHM_FOLDER = '/dev/shm';
const QUEUE_FOLDER = '/dev/mqueue';
const STAT_BLOCK_BYTES = 512;

/** Any user can fill these folders. Beyond this many, objects are not looked at one by one. */
const MAX_EXAMINED_OBJECTS = 10_000;

export interface PosixSharedMemory {
  readonly semaphores: number;
  readonly objects: number;
  readonly sizeBytes: number;
  readonly allocatedBytes: number;
  readonly omittedCount: number;
}

export async function readPosixSharedMemory(host: Host): Promise<PosixSharedMemory | undefined> {
  if (!host.exists(SHM_FOLDER)) return undefined;
  const names = host.list(SHM_FOLDER);
  // glibc's prefix. musl has none, so its semaphores count as shared memory.
  const others = names.filter((name) => !name.startsWith('sem.'));
  const objects: { size: number; blocks: number }[] = [];
  for (const name of others.slice(0, MAX_EXAMINED_OBJECTS)) {
    const path = `${SHM_FOLDER}/${name}`;
    // A link is no object, and could lead into a hung mount.
    const stats = host.readLink(path) === undefined ? host.stat(path) : undefined;
    if (stats?.isFile() === true) objects.push(stats);
    await host.pause();
  }
  return {
    semaphores: names.length - others.length,
    objects: objects.length,
    sizeBytes: sum(objects, ({ size }) => size),
    allocatedBytes: sum(objects, ({ blocks }) => blocks * STAT_BLOCK_BYTES),
    omittedCount: Math.max(0, others.length - MAX_EXAMINED_OBJECTS),
  };
}

/** Undefined where the queues' filesystem has no mount point. */
export function listPosixQueues(host: Host): string[] | undefined {
  return host.exists(QUEUE_FOLDER) ? host.list(QUEUE_FOLDER) : undefined;
}

/** Undefined unless every queue can be read: the total of some would pass for that of all. */
export async function readQueuedBytes(host: Host, queues: readonly string[]): Promise<number | undefined> {
  if (queues.length > MAX_EXAMINED_OBJECTS) return undefined;
  let totalBytes = 0;
  for (const name of queues) {
    const bytes = decimal(/^QSIZE:(\d+) /.exec(host.read(`${QUEUE_FOLDER}/${name}`) ?? '')?.[1]);
    if (bytes === undefined) return undefined;
    totalBytes += bytes;
    await host.pause();
  }
  return totalBytes;
}

const queueLimits = attributes({ messagesPerQueue: ['msg_max', decimal], messageBytes: ['msgsize_max', decimal] });

export function readPosixQueueLimits(host: Host): FactsOf<typeof queueLimits> {
  return queueLimits.read(host, '/proc/sys/fs/mqueue');
}
