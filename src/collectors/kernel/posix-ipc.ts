import {
  listPosixQueues,
  readPosixQueueLimits,
  readPosixSharedMemory,
  readQueuedBytes,
} from '../../linux/kernel/posix-ipc.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const sharedMemory = fieldMetrics([], {
  semaphores: gauge('sysinfo_ipc_posix_semaphores', 'Named POSIX semaphores.'),
  objects: gauge('sysinfo_ipc_posix_shm_objects', 'POSIX shared memory objects.'),
  sizeBytes: gauge('sysinfo_ipc_posix_shm_size_bytes', 'Size of the POSIX shared memory objects.'),
  allocatedBytes: gauge('sysinfo_ipc_posix_shm_allocated_bytes', 'Memory and swap that those objects take up.'),
});

const queueCount = gauge('sysinfo_ipc_posix_mq_queues', 'POSIX message queues.');
const queuedBytes = gauge('sysinfo_ipc_posix_mq_queued_bytes', 'Bytes that wait in POSIX queues, if all can be read.');

const queueLimits = fieldMetrics([], {
  messagesPerQueue: gauge('sysinfo_ipc_posix_mq_queue_limit_messages', 'The most messages in one POSIX queue.'),
  messageBytes: gauge('sysinfo_ipc_posix_mq_message_limit_bytes', 'The largest message in a POSIX queue.'),
});

export const posixIpc = defineCollector({
  name: 'posix_ipc',
  summary: 'POSIX shared memory, semaphores and message queues.',
  optIn: true,
  metrics: [sharedMemory, queueCount, queuedBytes, queueLimits],
  async collect(host, out) {
    const memory = await readPosixSharedMemory(host);
    out.addFields(sharedMemory, memory);
    out.omit(memory?.omittedCount ?? 0);
    const queues = listPosixQueues(host);
    out.add(queueCount, queues?.length);
    out.add(queuedBytes, queues && (await readQueuedBytes(host, queues)));
    out.addFields(queueLimits, readPosixQueueLimits(host));
  },
});
