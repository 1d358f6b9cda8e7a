import { switchFlag } from '../../config/flag.js';
import { readSemaphoreLimits, readSysvIpcUse, readSysvSizeLimits } from '../../linux/kernel/sysv-ipc.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const sharedMemory = fieldMetrics([], {
  segments: gauge('sysinfo_ipc_shm_segments', 'System V shared memory segments.'),
  sizeBytes: gauge('sysinfo_ipc_shm_size_bytes', 'Bytes in System V shared memory segments.'),
  residentBytes: gauge('sysinfo_ipc_shm_resident_bytes', 'Bytes of System V segments that are in memory.'),
  swappedBytes: gauge('sysinfo_ipc_shm_swapped_bytes', 'Bytes of System V segments that are in swap.'),
  unattachedSegments: gauge('sysinfo_ipc_shm_unattached_segments', 'System V segments that no process has attached.'),
  unattachedBytes: gauge('sysinfo_ipc_shm_unattached_bytes', 'Size of the segments that no process has attached.'),
});

const semaphores = fieldMetrics([], {
  sets: gauge('sysinfo_ipc_sem_sets', 'System V semaphore sets.'),
  semaphores: gauge('sysinfo_ipc_sem_semaphores', 'Semaphores in all System V sets.'),
});

const messages = fieldMetrics([], {
  queues: gauge('sysinfo_ipc_msg_queues', 'System V message queues.'),
  messages: gauge('sysinfo_ipc_msg_queued_messages', 'Messages that wait in System V queues.'),
  bytes: gauge('sysinfo_ipc_msg_queued_bytes', 'Bytes that wait in System V queues.'),
});

const sizeLimits = fieldMetrics([], {
  segmentBytes: gauge('sysinfo_ipc_shm_segment_limit_bytes', 'The largest System V segment: SHMMAX.'),
  messageBytes: gauge('sysinfo_ipc_msg_message_limit_bytes', 'The largest System V message: MSGMAX.'),
  queueBytes: gauge('sysinfo_ipc_msg_queue_limit_bytes', 'What a new System V queue can hold: MSGMNB.'),
});

const semaphoreLimits = fieldMetrics([], {
  semaphoresPerSet: gauge('sysinfo_ipc_sem_set_size_limit', 'The most semaphores in one System V set: SEMMSL.'),
  operationsPerCall: gauge('sysinfo_ipc_sem_operations_limit', 'The most operations in one semop call: SEMOPM.'),
});

const limitsFlag = switchFlag('collector.sysvipc.limits', 'Also report the limits on one segment, set and queue.');

export const sysvipc = defineCollector({
  name: 'sysvipc',
  summary: 'System V shared memory, semaphores and message queues.',
  metrics: [sharedMemory, semaphores, messages, sizeLimits, semaphoreLimits],
  flags: [limitsFlag],
  create(settings) {
    const wantsLimits = settings.get(limitsFlag);
    return (host, out) => {
      const use = readSysvIpcUse(host);
      out.addFields(sharedMemory, use.sharedMemory);
      out.addFields(semaphores, use.semaphores);
      out.addFields(messages, use.messages);
      if (!wantsLimits) return;
      out.addFields(sizeLimits, readSysvSizeLimits(host));
      out.addFields(semaphoreLimits, readSemaphoreLimits(host));
    };
  },
});
