import type { KernelModule } from '../../facts/platform.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readKernelModules } from '../../linux/kernel/kernel-modules.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MAX_MODULES = 1024;

const info = gauge(
  'sysinfo_kernel_module_info',
  `Each loaded module, up to ${MAX_MODULES}, with the letters by which it taints the kernel.`,
  ['module', 'version', 'taint'],
);
const size = gauge('sysinfo_kernel_module_size_bytes', "Memory that holds the module's code and static data.", [
  'module',
]);

export const kernelModules = defineCollector({
  name: 'kernel_modules',
  summary: 'Loaded kernel modules.',
  optIn: true,
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [info, size],
  collect(host, out) {
    addKernelModules(out, readKernelModules(host));
  },
});

function addKernelModules(out: Sink, modules: readonly KernelModule[]): void {
  for (const { name, version, taint, sizeBytes } of capped(out, modules, MAX_MODULES)) {
    out.addInfo(info, { module: name, version, taint });
    out.add(size, sizeBytes, name);
  }
}
