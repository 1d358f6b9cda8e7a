import { readVulnerabilities } from '../../linux/cpu/cpu-vulnerabilities.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const info = gauge('node_cpu_vulnerabilities_info', "The kernel's verdict on each known CPU flaw.", [
  'codename',
  'mitigation',
  'state',
]);

export const cpuVulnerabilities = defineCollector({
  name: 'cpu_vulnerabilities',
  summary: 'Known CPU flaws and their mitigations.',
  optIn: true,
  metrics: [info],
  collect(host, out) {
    for (const { name, detail, state } of readVulnerabilities(host)) out.add(info, 1, name, detail, state);
  },
});
