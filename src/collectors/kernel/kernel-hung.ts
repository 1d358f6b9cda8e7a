import { readHungTaskCount } from '../../linux/kernel/hung-tasks.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter } from '../../metrics/metric.js';

const hungTasks = counter('node_kernel_hung_tasks_total', 'Times that the kernel found a task blocked for too long.');

export const kernelHung = defineCollector({
  name: 'kernel_hung',
  summary: 'Tasks that the kernel has reported as hung.',
  comesWithDevice: true,
  metrics: [hungTasks],
  collect(host, out) {
    out.add(hungTasks, readHungTaskCount(host));
  },
});
