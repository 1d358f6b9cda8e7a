import { readCpuFrequencies, readSampledFrequencies, type CpuFrequencies } from '../../linux/cpu/cpufreq.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { wantsCpuInfo } from './cpu.js';

const frequency = gauge(
  'node_cpu_frequency_hertz',
  "The CPU's speed as the hardware reports it. It has core and package labels where it comes from /proc/cpuinfo.",
  ['core', 'cpu', 'package'],
);
const frequencies = fieldMetrics(['cpu'], {
  averageHertz: gauge('node_cpu_frequency_avg_hertz', "The CPU's mean speed over the last few milliseconds."),
  hardwareMinHertz: gauge('node_cpu_frequency_min_hertz', 'The lowest speed that the CPU can run at.'),
  hardwareMaxHertz: gauge('node_cpu_frequency_max_hertz', 'The highest speed that the CPU can run at.'),
  scalingHertz: gauge('node_cpu_scaling_frequency_hertz', "The CPU's speed as the kernel last set or sampled it."),
  scalingMinHertz: gauge('node_cpu_scaling_frequency_min_hertz', 'The lowest speed that the governor may choose.'),
  scalingMaxHertz: gauge('node_cpu_scaling_frequency_max_hertz', 'The highest speed that the governor may choose.'),
});
const governor = gauge('node_cpu_scaling_governor', 'Whether the governor is the one in use.', ['cpu', 'governor']);

export const cpufreq = defineCollector({
  name: 'cpufreq',
  summary: 'CPU speeds, their limits and governors.',
  comesWithDevice: true,
  metrics: [frequency, frequencies, governor],
  create(settings) {
    const withInfo = wantsCpuInfo(settings);
    return async (host, out) => {
      const policies = await readCpuFrequencies(host);
      for (const policy of policies) addPolicy(out, policy);
      // intel_pstate and its like have no such file, and where there is one, only root may read it.
      // Most guests have no cpufreq at all, and a speed that never changes. They pay for it only on request.
      if (policies.some(({ hardwareHertz }) => hardwareHertz !== undefined) || (policies.length === 0 && !withInfo))
        return;
      for (const { hertz, coreId, cpu, packageId } of await readSampledFrequencies(host))
        out.add(frequency, hertz, coreId, cpu, packageId);
    };
  },
});

function addPolicy(out: Sink, policy: CpuFrequencies): void {
  for (const cpu of policy.cpus) {
    out.add(frequency, policy.hardwareHertz, undefined, cpu, undefined);
    out.addFields(frequencies, policy, cpu);
    if (policy.governor === undefined) continue;
    for (const name of policy.governors ?? []) out.add(governor, name === policy.governor, cpu, name);
  }
}
