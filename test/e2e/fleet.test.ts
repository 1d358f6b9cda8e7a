// One agent under 200 instance labels. Its tree is fixed, so each figure on the Fleet dashboard is known beforehand.
import { expect, onTestFinished, test } from 'vitest';
import { dashboards, interpolate, panelsOf, queriesOf } from '../support/dashboards.js';
import { fakeHost, lines } from '../support/fake-host.js';
import { freePort, startAgent } from '../support/processes.js';
import { startPrometheus } from '../support/prometheus.js';
import { sampleHost } from '../support/sample-host.js';
import { rootArguments } from '../support/tree.js';

const COLLECTORS = ['cpu', 'filesystem', 'kernel_tables', 'meminfo', 'pressure', 'stat', 'uname', 'vmstat'];

const TREE = {
  ...sampleHost,
  '/proc/meminfo': lines('MemTotal: 1000 kB', 'MemAvailable: 250 kB'),
  '/proc/sys/kernel/pty/nr': 60,
  '/proc/sys/kernel/pty/max': 100,
  '/proc/sys/vm/swappiness': 60,
};

const panels = dashboards.filter(({ uid }) => uid === 'sysinfo-fleet').flatMap(panelsOf);

test('the Fleet dashboard is right for 200 hosts in two jobs, some of them in a rollout', async () => {
  const agent = await startAgent([
    ...rootArguments(fakeHost(TREE).root),
    '--collector.disable-defaults',
    ...COLLECTORS.map((name) => `--collector.${name}`),
    '--collector.sysctl_drift.expect=vm.swappiness=10',
    '--web.max-requests=0',
  ]);
  onTestFinished(async () => void (await agent.stop()));

  // Both jobs use the same hundred names, so a join on the instance alone would fail.
  const targets = (count: number, pod: string) =>
    Array.from({ length: count }, (_, index) => ({
      targets: [agent.address],
      labels: { instance: `host${index}`, pod },
    }));
  const dropping = (regex: string) => [{ action: 'drop', source_labels: ['__name__', 'instance'], regex }];
  const unreachable = { targets: [`127.0.0.1:${await freePort()}`], labels: { instance: 'never an agent' } };
  const prometheus = await startPrometheus({
    global: { scrape_interval: '5s', scrape_timeout: '5s' },
    scrape_configs: [
      {
        job_name: 'east',
        static_configs: [...targets(100, 'new'), ...targets(10, 'old')],
        metric_relabel_configs: dropping('sysinfo_sysctl_drift;host([^7]|..)'),
      },
      {
        job_name: 'west',
        static_configs: [...targets(100, 'new'), unreachable],
        metric_relabel_configs: dropping('sysinfo_sysctl_drift;.*'),
      },
    ],
  });
  onTestFinished(() => prometheus.stop());
  await prometheus.queryEventually(
    'count(count_over_time(node_boot_time_seconds[2m]) >= 2 and up == 1) == 210',
    100_000,
  );

  const ask = (title: string, column = 0, job?: string) =>
    prometheus.query(
      interpolate(panels.find((panel) => panel.title === title)?.targets?.[column]?.expr ?? '', { job }),
    );
  const valuesOf = async (...query: Parameters<typeof ask>) => (await ask(...query)).map(({ value }) => value);

  for (const query of panels.flatMap(queriesOf)) await prometheus.query(interpolate(query));
  expect(await valuesOf('Hosts')).toEqual([200]);
  expect(await valuesOf('Hosts', 0, 'west')).toEqual([100]);
  expect(await valuesOf('Gone silent')).toEqual([0]);

  const problems = (await ask('What is wrong')).map(({ metric }) => metric);
  expect(problems.filter(({ problem }) => problem?.includes('sysctl'))).toEqual([
    {
      job: 'east',
      instance: 'host7',
      severity: 'warning',
      problem: 'A sysctl is not as expected',
      subject: 'vm.swappiness',
    },
  ]);
  // The tree lies on this machine's own disk, which may really be full.
  expect(await valuesOf('Need attention')).toEqual([
    new Set(problems.map(({ job, instance }) => `${job}/${instance}`)).size,
  ]);
  expect(problems.filter(({ problem }) => !/sysctl|filesystem/.test(problem ?? ''))).toEqual([]);

  // No counter moves: there is no pressure, and no idle time either.
  const [cpu, memory, kernelTable, pressure, any] = [1, 0.75, 0.6, 0, expect.any(Number)];
  for (const [column, value] of [cpu, memory, any, kernelTable, pressure, pressure, pressure, any].entries()) {
    expect(await valuesOf('Hosts by load', column), `column ${column}`).toEqual(Array(200).fill(value));
  }
  expect(await valuesOf('Memory')).toEqual(Array(10).fill(memory));
}, 180_000);
