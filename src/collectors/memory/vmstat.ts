import { patternFlag } from '../../config/flag.js';
import { vmstatReader } from '../../linux/memory/vmstat.js';
import { defineCollector } from '../../metrics/collector.js';
import { template, untyped } from '../../metrics/metric.js';

const field = template(untyped('node_vmstat_<field>', '<field> in /proc/vmstat.'));

const fieldsFlag = patternFlag(
  'collector.vmstat.fields',
  'Report the fields that match.',
  '^(oom_kill|pgpg|pswp|pg.*fault).*',
);

export const vmstat = defineCollector({
  name: 'vmstat',
  summary: 'Page faults, paging, swapping and OOM kills from /proc/vmstat.',
  metrics: [field],
  flags: [fieldsFlag],
  create(settings) {
    const wanted = settings.get(fieldsFlag);
    const readCounters = vmstatReader((name) => wanted?.test(name) !== false);
    return (host, out) => {
      for (const { name, value } of readCounters(host)) out.add(field.named(name), value);
    };
  },
});
