// The recipes of docs/otlp.md, and the way through the Collector.
import { describe, expect, onTestFinished, test } from 'vitest';
import { toBatches } from '../../src/otlp/batch.js';
import { Spool } from '../../src/otlp/spool/spool.js';
import { Timeline } from '../../src/otlp/timeline.js';
import { startCollector } from '../support/collector.js';
import { dashboards, interpolate, panelsOf, queriesOf } from '../support/dashboards.js';
import { fakeHost, tempFolder } from '../support/fake-host.js';
import { forTest } from '../support/for-test.js';
import { AGENT_BIN, eventually, peerBinary, start, startAgent } from '../support/processes.js';
import { startPrometheus, startVictoriaMetrics, type Prometheus } from '../support/prometheus.js';
import { sampleArguments, sampleHost } from '../support/sample-host.js';

const HOUR_MILLIS = 3_600_000;

const startPrometheus3 = (config: object) =>
  startPrometheus(config, ['--web.enable-otlp-receiver'], peerBinary('prometheus'));
const pushTo = (url: string) => [`--otlp.endpoint=${url}`, '--otlp.names=prometheus', '--otlp.interval=1s'];

const RECIPES = [
  {
    name: 'Prometheus 3',
    path: '/api/v1/otlp',
    start: () => startPrometheus3({ storage: { tsdb: { out_of_order_time_window: '1d' } } }),
  },
  {
    name: 'VictoriaMetrics',
    path: '/opentelemetry',
    start: () =>
      startVictoriaMetrics(['-relabelConfig=deploy/victoria-metrics-relabel.yml', '-search.maxQueryLen=64KiB']),
  },
];

/** One reading for each of the last five hours, as an outage would leave them. */
async function lateSpool(): Promise<string> {
  const directory = tempFolder();
  const spool = await Spool.open(directory);
  const timeline = new Timeline('cumulative', { boot: 0, agentStart: 0, unknown: undefined });
  const stream = {
    name: 'late',
    unit: '',
    description: '',
    origin: 'unknown',
    kind: 'gauge',
    isInteger: true,
  } as const;
  for (let hours = 5; hours > 0; hours--) {
    const metrics = timeline.advance(
      [{ ...stream, points: [{ attributes: {}, value: hours }] }],
      Date.now() - hours * HOUR_MILLIS,
    );
    const reading = {
      resource: { attributes: { 'service.name': 'late' } },
      scopeMetrics: [{ scope: { name: '' }, metrics }],
    };
    await spool.append(toBatches([reading], 'http/protobuf', Infinity)[0]!);
  }
  await spool.close();
  return `--otlp.spool.directory=${directory}`;
}

/** An agent in namespaces of its own pushes, and then one of its filesystems is unmounted. */
async function expectSeriesToEnd(store: Pick<Prometheus, 'query' | 'queryEventually'>, push: string[]) {
  const folder = tempFolder();
  const script = `mount -t tmpfs leaving ${folder}; "$@" & read; umount ${folder}; read`;
  const command = [
    '--pid',
    '--kill-child',
    '--mount-proc',
    'bash',
    '-c',
    script,
    '-',
    AGENT_BIN,
    '--web.listen-address=',
    ...push,
  ];
  const shell = start('unshare', command, { stdio: 'pipe' });
  onTestFinished(async () => void (await shell.stop('SIGKILL')));
  await store.queryEventually('node_filesystem_size_bytes{device="leaving"}');
  shell.child.stdin?.write('\n');
  // Left alone, they would linger for five minutes.
  await eventually('the series to end', async () => (await store.query('{device="leaving"}')).length === 0, 20_000);
  expect(await store.query('node_filesystem_size_bytes{mountpoint="/"}')).not.toEqual([]);
}

describe.each(RECIPES)('straight into $name', ({ path, start: startStore }) => {
  test('the dashboards have what a scrape gives them, and a late backlog arrives', async () => {
    const [store, { root }] = [await forTest(startStore()), fakeHost(sampleHost)];
    const agent = await forTest(startAgent([...sampleArguments(root), ...pushTo(store.url + path)]));
    const labels = { job: 'sysinfo-exporter', instance: 'web1' };
    const scraper = await forTest(
      startPrometheus({ scrape_configs: [{ job_name: 'x', static_configs: [{ targets: [agent.address], labels }] }] }),
    );
    await scraper.queryEventually('count_over_time(node_load1[2m]) >= 4');
    await store.queryEventually('count_over_time(node_load1{job="sysinfo-exporter",instance!=""}[2m]) >= 5');

    const queries = dashboards
      .flatMap((dashboard) => panelsOf(dashboard).flatMap(queriesOf))
      .map((query) => interpolate(query));
    let answered = 0;
    for (const query of queries) {
      const [scraped, pushed] = await Promise.all([scraper.query(query), store.query(query)]);
      // The scraper makes these itself.
      if (scraped.length === 0 || /\b(up|scrape_\w+)\{/.test(query)) continue;
      answered++;
      // VictoriaMetrics leaves out a result that is NaN.
      expect
        .soft(pushed.length, query)
        .toBeGreaterThanOrEqual(scraped.filter(({ value }) => !Number.isNaN(value)).length);
    }
    expect(answered).toBeGreaterThan(queries.length * 0.7);

    await forTest(startAgent([...pushTo(store.url + path), await lateSpool(), '--collector.disable-defaults']));
    await store.queryEventually('sum_over_time(late[6h]) == 15');
    expect(agent.output()).not.toMatch(/refused|rejected|push failed/);
  });

  test("an unmounted filesystem's series end", async () => {
    const store = await forTest(startStore());
    await expectSeriesToEnd(store, pushTo(store.url + path));
  });
});

test('a Prometheus that takes no late points makes the log say what to set', async () => {
  const store = await forTest(startPrometheus3({}));
  const push = [...pushTo(`${store.url}/api/v1/otlp`), '--collector.disable-defaults'];
  await forTest(startAgent(push));
  await store.queryEventually('sysinfo_exporter_build_info');
  const late = await forTest(startAgent([...push, await lateSpool()], { OTEL_SERVICE_NAME: 'other' }));
  await store.queryEventually('sysinfo_otlp_rejected_points_total{job="other"} >= 4');
  expect(late.output()).toContain('storage.tsdb.out_of_order_time_window');
});

test("through the Collector into Prometheus, an unmounted filesystem's series end at the next push", async () => {
  const store = await forTest(startPrometheus({}, ['--web.enable-remote-write-receiver']));
  const collector = await forTest(
    startCollector({ exporters: { prometheusremotewrite: { endpoint: `${store.url}/api/v1/write` } } }),
  );
  await expectSeriesToEnd(store, [...pushTo(collector.urlFor('grpc')), '--otlp.protocol=grpc']);
  const timesOf = (hasEnded: boolean) =>
    collector
      .points()
      .flatMap((point) =>
        point.attributes.device === 'leaving' && point.hasEnded === hasEnded ? point.timeMillis : [],
      );
  // The Collector writes its file later than it answers.
  await eventually('the last points in the file', () => timesOf(true).length > 0);
  const pushes = [...new Set(collector.points().map(({ timeMillis }) => timeMillis))];
  expect(new Set(timesOf(true))).toEqual(new Set([pushes[pushes.indexOf(Math.max(...timesOf(false))) + 1]]));
});
