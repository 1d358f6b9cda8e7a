import { readSysconf } from '../../linux/system/sysconf.js';
import { readUserLimits } from '../../linux/kernel/user-limits.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const constant = gauge('sysinfo_sysconf_value', "The C library's answer for a sysconf constant.", ['name']);

const limits = fieldMetrics(['resource'], {
  soft: gauge('sysinfo_user_limit_soft', "A resource limit of the agent's process. Absent where it is unlimited."),
  hard: gauge('sysinfo_user_limit_hard', 'How far the process could raise that limit. Absent where it is unlimited.'),
});

export const sysconf = defineCollector({
  name: 'sysconf',
  summary: 'sysconf values and resource limits, as the agent has them.',
  optIn: true,
  needsNativeCallsFor: 'sysinfo_sysconf_value',
  metrics: [constant, limits],
  collect(host, out) {
    for (const [name, value] of readSysconf(host)) out.add(constant, value, name);
    for (const limit of readUserLimits(host)) out.addFields(limits, limit, limit.resource);
  },
});
