import { switchFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import { readInterrupts } from '../../linux/cpu/interrupts.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter } from '../../metrics/metric.js';

const handled = counter('node_interrupts_total', 'Interrupts that the CPU handled, by source.', [
  'cpu',
  'devices',
  'info',
  'type',
]);

const names = nameFilter('collector.interrupts.name', 'interrupts, written TYPE;INFO;DEVICES,', { combinable: true });
const zerosFlag = switchFlag('collector.interrupts.include-zeros', 'Report counts of 0 too.', true);

export const interrupts = defineCollector({
  name: 'interrupts',
  summary: 'Interrupts by source and CPU.',
  optIn: true,
  metrics: [handled],
  flags: [names, zerosFlag],
  create(settings) {
    const isWanted = names.resolve(settings);
    const withZeros = settings.get(zerosFlag);
    return (host, out) => {
      const { cpus, sources } = readInterrupts(host);
      for (const { name, kind, devices, counts } of sources) {
        if (!isWanted(`${name};${kind};${devices}`)) continue;
        counts.forEach((count, column) => {
          if (withZeros || count > 0) out.add(handled, count, cpus[column], devices, kind, name);
        });
      }
    };
  },
});
