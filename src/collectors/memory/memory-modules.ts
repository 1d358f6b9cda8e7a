import { switchFlag } from '../../config/flag.js';
import type { MemoryModule } from '../../facts/device.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readMemoryModules } from '../../linux/memory/memory-modules.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MAX_MODULES = 256;

const info = gauge('sysinfo_memory_module_info', `Each memory module, up to ${MAX_MODULES}.`, [
  'locator',
  'bank',
  'type',
  'form_factor',
  'maker',
  'part_number',
  'serial',
]);
const figures = fieldMetrics(['locator', 'bank'], {
  sizeBytes: gauge('sysinfo_memory_module_size_bytes', 'Size of the memory module.'),
  transfersPerSecond: gauge(
    'sysinfo_memory_module_transfers_per_second',
    'Speed that the memory module is configured for, else its rated speed.',
  ),
});

const serialsFlag = switchFlag('collector.memory_modules.serials', 'Add the serial numbers of memory modules.');

export const memoryModules = defineCollector({
  name: 'memory_modules',
  summary: 'Size, type, speed and part number of each memory module.',
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [info, figures],
  flags: [serialsFlag],
  create(settings) {
    return (host, out) => addMemoryModules(out, readMemoryModules(host), { withSerials: settings.get(serialsFlag) });
  },
});

export function addMemoryModules(out: Sink, modules: readonly MemoryModule[], { withSerials = false } = {}): void {
  for (const module of capped(out, modules, MAX_MODULES)) {
    const { locator, bank, type, formFactor, maker, partNumber, sizeBytes, transfersPerSecond } = module;
    const serial = withSerials ? module.serial : undefined;
    out.addInfo(info, { locator, bank, type, form_factor: formFactor, maker, part_number: partNumber, serial });
    out.addFields(figures, { sizeBytes, transfersPerSecond }, locator, bank);
  }
}
