import { readKernelTaints } from '../../linux/kernel/kernel-taint.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const tainted = gauge('sysinfo_kernel_tainted', 'Whether anything has tainted the kernel since it booted.');
const info = gauge('sysinfo_kernel_taint_info', 'Each reason for which the kernel is tainted, and its letter.', [
  'flag',
  'reason',
]);

export const kernelTaint = defineCollector({
  name: 'kernel_taint',
  summary: 'What has tainted the kernel: an oops, a machine check, a foreign module.',
  metrics: [tainted, info],
  collect(host, out) {
    const taints = readKernelTaints(host);
    if (taints === undefined) return;
    out.add(tainted, taints.length > 0);
    for (const taint of taints) out.addInfo(info, taint);
  },
});
