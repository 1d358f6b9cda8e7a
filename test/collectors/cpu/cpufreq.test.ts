import { expect, test } from 'vitest';
import { cpufreq } from '../../../src/collectors/cpu/cpufreq.js';
import { agentOn, collect } from '../../support/collect.js';
import { fakeHost, folder, lines, link } from '../../support/fake-host.js';

const CPUS = '/sys/devices/system/cpu';
const CPUINFO = lines('processor : 0', 'cpu MHz : 1200.001', 'physical id : 1', 'core id : 4');
const SHARED_POLICY = folder(CPUS, {
  online: '0-1',
  'cpu0/cpufreq': link('../cpufreq/policy0'),
  'cpu1/cpufreq': link('../cpufreq/policy0'),
  'cpufreq/policy0/scaling_cur_freq': 1_500_000,
});

test('converts kilohertz and marks the governor in use', async () => {
  const { series } = await collect(cpufreq, {
    '/proc/cpuinfo': CPUINFO,
    ...folder(`${CPUS}/cpu0/cpufreq`, {
      cpuinfo_cur_freq: 1000,
      cpuinfo_avg_freq: 1100,
      cpuinfo_min_freq: 400,
      cpuinfo_max_freq: 3000,
      scaling_cur_freq: '<unknown>',
      scaling_min_freq: 500,
      scaling_max_freq: 2000,
      scaling_governor: 'schedutil',
      scaling_available_governors: 'performance schedutil ',
    }),
  });
  expect(series).toEqual({
    'node_cpu_frequency_hertz{cpu="0"}': 1e6,
    'node_cpu_frequency_avg_hertz{cpu="0"}': 1.1e6,
    'node_cpu_frequency_min_hertz{cpu="0"}': 4e5,
    'node_cpu_frequency_max_hertz{cpu="0"}': 3e6,
    'node_cpu_scaling_frequency_min_hertz{cpu="0"}': 5e5,
    'node_cpu_scaling_frequency_max_hertz{cpu="0"}': 2e6,
    'node_cpu_scaling_governor{cpu="0",governor="performance"}': 0,
    'node_cpu_scaling_governor{cpu="0",governor="schedutil"}': 1,
  });
});

test('CPUs that share a policy each get its values, while they are online', async () => {
  const host = fakeHost(SHARED_POLICY);
  const agent = agentOn([cpufreq], host);
  expect(Object.values((await agent.collect()).series)).toEqual([1.5e9, 1.5e9]);
  host.write({ [`${CPUS}/online`]: '1\n' });
  expect((await agent.collect()).series).toEqual({ 'node_cpu_scaling_frequency_hertz{cpu="1"}': 1.5e9 });
});

test('/proc/cpuinfo stands in only once there is a driver, and is read afresh', async () => {
  const host = fakeHost({ '/proc/cpuinfo': CPUINFO });
  const agent = agentOn([cpufreq], host);
  const speed = async () => (await agent.collect()).series['node_cpu_frequency_hertz{core="4",cpu="0",package="1"}'];
  expect(await speed()).toBeUndefined();
  host.write(SHARED_POLICY);
  expect(await speed()).toBe(1_200_001_000);
  host.write({ '/proc/cpuinfo': CPUINFO.replace('1200.001', '900') });
  expect(await speed()).toBe(9e8);
});
