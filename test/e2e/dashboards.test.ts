// Every query against a real Prometheus. It scrapes this host and the sample host, and the sample host also pushes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startCollector } from '../support/collector.js';
import {
  dashboards,
  interpolate,
  isLiveOnly,
  needsLiveHost,
  panelsOf,
  queriesOf,
  rules,
  RULES_FILE,
  selectorsIn,
  type Panel,
} from '../support/dashboards.js';
import { peerBinary, startAgent, startServer } from '../support/processes.js';
import { startPrometheus, type Prometheus } from '../support/prometheus.js';
import { sampleArguments, sampleHost } from '../support/sample-host.js';
import { folder, lines, writeTree } from '../support/tree.js';

/** Some panels list only what is wrong. */
const FAULTS = {
  '/sys/devices/system/cpu/vulnerabilities/mds': 'Vulnerable\n',
  '/proc/schedstat': 'version 15\ncpu0 damaged\n',
  '/mnt/archive': null,
  '/sys/fs/ext4/sda1/errors_count': 1,
  '/sys/fs/ext4/sda1/last_error_time': 1_700_000_000,
};
const CONTAINER_ID = 'c'.repeat(64);
const CONTAINER = {
  [`/var/log/containers/cart_shop_app-${CONTAINER_ID}.log`]: '',
  ...folder(`/sys/fs/cgroup/kubepods/pod${'a'.repeat(32)}/${CONTAINER_ID}`, {
    'cpu.stat': lines('user_usec 5000', 'system_usec 1000'),
    'memory.current': 4096,
    'memory.stat': lines('anon 4096', 'inactive_file 0'),
  }),
};
const LOW_CAP = '--collector.packages.max=1';

const started: { stop(): Promise<unknown> }[] = [];
const root = mkdtempSync(join(tmpdir(), 'sysinfo-sample-'));
let prometheus: Prometheus;

async function keep<Program extends { stop(): Promise<unknown> }>(starting: Promise<Program>): Promise<Program> {
  const program = await starting;
  started.unshift(program);
  return program;
}

/** Each host is there twice, as its old and new pod are during a rollout. No join may trip over that. */
function duringRollout([job, { address }]: [string, { address: string }]) {
  return ['old', 'new'].map((pod) => ({ targets: [address], labels: { job, instance: 'web1', pod } }));
}

beforeAll(async () => {
  for (const tree of [sampleHost, FAULTS, CONTAINER]) writeTree(root, tree);
  // The agents' addresses are known only later, since one of them pushes to this Prometheus.
  const targetsFile = join(root, 'targets.json');
  const scrape_configs = [{ job_name: 'hosts', scrape_interval: '3s', file_sd_configs: [{ files: [targetsFile] }] }];
  const global = { evaluation_interval: '3s' };
  prometheus = await keep(
    startPrometheus({ global, scrape_configs, rule_files: [RULES_FILE] }, ['--web.enable-remote-write-receiver']),
  );
  const exporters = { prometheusremotewrite: { endpoint: `${prometheus.url}/api/v1/write` } };
  const collector = await keep(startCollector({ exporters }));
  const push = [
    `--otlp.endpoint=${collector.url}`,
    '--otlp.names=prometheus',
    '--otlp.interval=2s',
    `--otlp.spool.directory=${root}/spool`,
  ];
  const [real, sample, other] = await Promise.all([
    keep(startAgent(['--collector.processes', '--collector.process_groups', '--collector.services'])),
    keep(
      startAgent([...sampleArguments(root), LOW_CAP, '--collector.services.containers', ...push], {
        OTEL_SERVICE_NAME: 'pushed',
      }),
    ),
    keep(startServer(peerBinary('node_exporter'), [])),
  ]);
  writeFileSync(targetsFile, JSON.stringify(Object.entries({ real, sample, other }).flatMap(duringRollout)));
  await prometheus.queryEventually('count(count_over_time(node_load1[2m]) >= 3) == 7', 120_000);
});

afterAll(async () => {
  for (const program of started) await program.stop();
  rmSync(root, { recursive: true, force: true });
});

const ask = (query: string, job?: string) => prometheus.query(interpolate(query, { job }));

/** Those that its legends and columns show. */
function labelsShownBy({ targets = [], transformations = [] }: Panel): string[] {
  const inLegends = targets.flatMap(({ legendFormat = '' }) => legendFormat.match(/(?<=\{\{)\w+/g) ?? []);
  const columns = transformations.flatMap(({ options }) => Object.keys(options.indexByName ?? {}));
  return [...inLegends, ...columns].filter((label) => !/^(Value|instance$)/.test(label));
}

describe.each(dashboards)('$title', (dashboard) => {
  const panels = panelsOf(dashboard).filter((panel) => !queriesOf(panel).every(needsLiveHost));

  test.each(['sample', 'pushed'])('every query gives data for the %s host', async (job) => {
    const empty: string[] = [];
    for (const { title, targets = [] } of panels) {
      for (const { expr, refId } of targets) if ((await ask(expr, job)).length === 0) empty.push(`${title} ${refId}`);
    }
    expect(empty).toEqual([]);
  });

  test('with every host selected, each query runs, and each label that is shown exists', async () => {
    const isFleetWide = dashboard.templating.list.some(({ includeAll }) => includeAll);
    for (const panel of panels) {
      const series = (await Promise.all(queriesOf(panel).map((query) => ask(query))))
        .flat()
        .map(({ metric }) => metric);
      expect
        .soft(
          labelsShownBy(panel).filter((label) => !series.some((labels) => label in labels)),
          panel.title,
        )
        .toEqual([]);
      if (isFleetWide)
        expect
          .soft(
            series.filter(({ job }) => job === 'other'),
            panel.title,
          )
          .toEqual([]);
    }
  });

  test("the variables offer the agents' jobs and hosts, and not node_exporter's", async () => {
    const offered = dashboard.templating.list.slice(1).map(async ({ query }) => {
      const [, series = '', label = ''] =
        /^label_values\((.*), (\w+)\)$/.exec(interpolate(query, { job: 'real' })) ?? [];
      const reply = await fetch(`${prometheus.url}/api/v1/label/${label}/values?match[]=${encodeURIComponent(series)}`);
      return (await reply.json()).data;
    });
    expect(await Promise.all(offered)).toEqual([['pushed', 'real', 'sample'], ['web1']]);
  });
});

test("this host's figures are in range", async () => {
  const panels = dashboards.filter(({ uid }) => uid === 'sysinfo-host').flatMap(panelsOf);
  for (const title of ['CPU', 'Memory', 'Fullest filesystem', 'Fullest kernel table']) {
    const results = await ask(panels.find((panel) => panel.title === title)?.targets?.[0]?.expr ?? '', 'real');
    expect(
      results.map(({ value }) => value >= 0 && value <= 1),
      title,
    ).toEqual([true]);
  }
});

test('every metric in a query or rule is really given, also where the kernel supplies its name', async () => {
  const queries = [...dashboards.flatMap(panelsOf).flatMap(queriesOf), ...rules.map(({ expr }) => expr)];
  const given = await prometheus.query('group by (__name__) ({job="sample"})');
  const names = new Set(given.map(({ metric }) => metric.__name__));
  // It takes an ioctl on a real Btrfs mount. test/guest/hardware.test.ts sees it.
  names.add('node_btrfs_device_errors_total');
  expect(queries.flatMap(selectorsIn).filter(({ name }) => !names.has(name) && !isLiveOnly(name))).toEqual([]);
});

test('every rule runs, and sees drift whether the host is scraped or pushes', async () => {
  for (const { expr } of rules) await prometheus.query(expr);
  await prometheus.queryEventually('count(group by (job) (ALERTS{alertname="SysinfoSysctlDrift"})) == 2');
  const { groups } = (await (await fetch(`${prometheus.url}/api/v1/rules`)).json()).data;
  expect(groups[0].rules.map(({ health }: { health: string }) => health)).toEqual(rules.map(() => 'ok'));
  expect(await prometheus.query('ALERTS{job="other"}')).toEqual([]);
});
