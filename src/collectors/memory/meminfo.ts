import { readMeminfo, type MemoryField } from '../../linux/memory/meminfo.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge, template } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const bytes = template(gauge('node_memory_<field>_bytes', '<field> in /proc/meminfo.'));
const pages = template(gauge('node_memory_<field>', '<field> in /proc/meminfo, a count of pages.'));

export const meminfo = defineCollector({
  name: 'meminfo',
  summary: 'Every field of /proc/meminfo.',
  metrics: [bytes, pages],
  collect(host, out) {
    addMemoryFields(out, readMeminfo(host));
  },
});

export function addMemoryFields(out: Sink, fields: readonly MemoryField[]): void {
  for (const { name, value, isBytes } of fields) out.add((isBytes ? bytes : pages).named(name), value);
}
