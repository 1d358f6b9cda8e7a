import { copyFileSync, cpSync, readdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCollector } from '../support/collector.js';
import { tempFolder } from '../support/fake-host.js';
import { forTest } from '../support/for-test.js';
import { keyOf, type OtlpPoint } from '../support/otlp.js';
import { CHECKOUT, eventually, start, startAgent } from '../support/processes.js';
import { scrapeJob, startPrometheus, type Result } from '../support/prometheus.js';
import { scrape } from '../support/exposition.js';

const isOurs = (point: OtlpPoint) => point.resource['service.name'] === 'sysinfo-exporter';

test.each([
  ['http/protobuf', 'hostmetrics'],
  ['http/json', 'hostmetrics'],
  ['grpc', 'semconv'],
  ['http/protobuf', 'semconv'],
])('the Collector receives %s in %s names, and /metrics outlives it', async (protocol, names) => {
  const collector = await forTest(startCollector());
  const agent = await forTest(
    startAgent([`--otlp.names=${names}`], {
      OTEL_EXPORTER_OTLP_ENDPOINT: collector.urlFor(protocol),
      OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
      OTEL_METRIC_EXPORT_INTERVAL: '1000',
    }),
  );
  await eventually('a reading', () => collector.points().length > 0);
  const points = collector.points();
  expect(points.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['system.cpu.time', 'system.filesystem.usage', 'system.uptime', 'sysinfo.cpu.sockets']),
  );
  expect(points[0]?.resource).toMatchObject({ 'host.name': hostname(), 'os.type': 'linux' });

  await collector.stop();
  await eventually('a failed push', async () => (await scrape(agent.url)).sysinfo_otlp_failed_requests_total);
  const series = await scrape(agent.url);
  expect(series.node_memory_MemTotal_bytes).toBeGreaterThan(0);
  expect(series.sysinfo_otlp_rejected_points_total).toBe(0);
});

/** How far a value that also falls may lie outside ours, as a share of them and on top of that. */
function tolerance({ name, type }: OtlpPoint): [share: number, extra: number] {
  if (type === 'counter') return [1e-9, 0];
  if (name === 'system.uptime') return [0, 2];
  if (/^system\.(memory|paging|filesystem)\./.test(name)) return [0.1, name.includes('inodes') ? 5000 : 2 ** 28];
  return name.includes('load_average') ? [0.2, 0.5] : [0.5, 64];
}

test("the hostmetrics receiver's default metrics come from the agent alike", async () => {
  const scrapers = ['cpu', 'disk', 'filesystem', 'load', 'memory', 'network', 'paging', 'processes', 'system'];
  const host_metrics = { collection_interval: '1s', scrapers: Object.fromEntries(scrapers.map((name) => [name, {}])) };
  const collector = await forTest(startCollector({ receivers: { host_metrics } }));
  // The receiver also reports partitions and loop devices.
  const everyDisk = '--collector.diskstats.device-exclude=';
  await forTest(startAgent([`--otlp.endpoint=${collector.url}`, '--otlp.interval=1s', everyDisk]));
  const times = () => [...new Set(collector.points().flatMap((point) => (isOurs(point) ? point.timeMillis : [])))];
  await eventually('six readings', () => times().length >= 6);

  // Their points from between our second and fourth reading must lie between our first and sixth.
  const [first = 0, second = 0, , fourth = 0, , sixth = 0] = times();
  const points = collector.points();
  const theirs = points.filter((point) => !isOurs(point) && point.timeMillis > second && point.timeMillis < fourth);
  const ours = points.filter((point) => isOurs(point) && point.timeMillis >= first && point.timeMillis <= sixth);
  expect(new Set(theirs.map(({ name }) => name)).size).toBeGreaterThanOrEqual(20);
  for (const their of theirs) {
    const key = keyOf(their);
    // It puts a process here that ends while it counts.
    if (key === 'system.processes.count{status=unknown}') continue;
    const same = ours.filter((point) => point.name === their.name && keyOf(point) === key);
    const { unit, type, isInteger, isDelta } = their;
    expect.soft(same[0], key).toMatchObject({ unit, type, isInteger, isDelta });
    expect.soft(Math.abs((same[0]?.startMillis ?? 0) - their.startMillis), key).toBeLessThanOrEqual(2000);
    const [share, extra] = tolerance(their);
    const values = same.map(({ value }) => value);
    expect.soft(their.value, key).toBeGreaterThanOrEqual(Math.min(...values) * (1 - share) - extra);
    expect.soft(their.value, key).toBeLessThanOrEqual(Math.max(...values) * (1 + share) + extra);
  }
});

const TEXT_FILE = `# TYPE backup_seconds histogram
backup_seconds_bucket{disk="a",le="0.5"} 1
backup_seconds_bucket{disk="a",le="10"} 3
backup_seconds_bucket{disk="a",le="+Inf"} 4
backup_seconds_sum{disk="a"} 31.5
backup_seconds_count{disk="a"} 4
# TYPE restore_seconds summary
restore_seconds{quantile="0.5"} 2
restore_seconds{quantile="0.99"} NaN
restore_seconds_sum 9
restore_seconds_count 3
# TYPE backup_runs counter
backup_runs{job="nightly",instance="db"} 7
# TYPE backup_total_bytes_total counter
backup_total_bytes_total 18446744073709551615
# TYPE backup_files_total gauge
backup_files_total{path="/größe \\"x\\"",empty=""} +Inf
`;

test.each(['http/protobuf', 'http/json', 'grpc'])(
  'prometheus names over %s arrive as a scrape has them',
  async (protocol) => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'backup.prom'), TEXT_FILE);
    const writer = await forTest(startPrometheus({}, ['--web.enable-remote-write-receiver']));
    const collector = await forTest(
      startCollector({ exporters: { prometheusremotewrite: { endpoint: `${writer.url}/api/v1/write` } } }),
    );
    const push = [`--otlp.endpoint=${collector.urlFor(protocol)}`, `--otlp.protocol=${protocol}`, '--otlp.interval=1s'];
    const agent = await forTest(
      startAgent([...push, '--otlp.names=prometheus', `--collector.textfile.directory=${folder}`], {
        OTEL_SERVICE_NAME: 'node',
      }),
    );
    const scraper = await forTest(startPrometheus({ scrape_configs: [scrapeJob('node', [agent.address])] }));

    // Some series count the scrapes, so both sides must have a reading from after the first.
    const [scraped] = await scraper.queryEventually(
      'min_over_time(timestamp(node_time_seconds)[1m:1s]) and count_over_time(node_time_seconds[1m]) > 2',
    );
    await writer.queryEventually(`node_time_seconds > ${(scraped?.value ?? NaN) + 3}`);
    const [direct, pushed] = await Promise.all([scraper.query('{job="node"}'), writer.query('{__name__!=""}')]);

    const byKey = (results: Result[], ownOnly: RegExp) =>
      new Map(
        results
          .filter(({ metric }) => !ownOnly.test(metric.__name__ ?? ''))
          .map(({ metric, value }) => [keyOf({ name: '', attributes: { ...metric, instance: '' } }), value]),
      );
    const [directSeries, pushedSeries] = [byKey(direct, /^(up|scrape_.*)$/), byKey(pushed, /^target_info$/)];
    expect(directSeries.size).toBeGreaterThan(300);
    expect([...pushedSeries.keys()].sort()).toEqual([...directSeries.keys()].sort());
    expect(new Set(pushed.map(({ metric }) => metric.instance))).toEqual(new Set([hostname()]));

    const fromFile = [...directSeries].filter(([key]) => /__name__=(backup|restore)_/.test(key));
    expect(fromFile).toHaveLength(12);
    expect(fromFile.map(([key]) => [key, pushedSeries.get(key)])).toEqual(fromFile);
  },
);

test("process.* are the receiver's, for the chosen processes only, and hold no command line", async () => {
  const folder = tempFolder();
  copyFileSync('/bin/bash', `${folder}/followed`);
  const script = 'for i in {1..200000}; do :; done; printf %65536s > file; echo ready; read secret';
  const child = await forTest(
    Promise.resolve(start(`${folder}/followed`, ['-c', script], { cwd: folder, stdio: 'pipe' })),
  );
  await eventually('the process to rest', () => child.output().includes('ready'));
  const scraper = { include: { names: ['followed'], match_type: 'strict' }, mute_process_all_errors: true };
  const host_metrics = { collection_interval: '1s', scrapers: { process: scraper } };
  const collector = await forTest(startCollector({ receivers: { host_metrics } }));
  await forTest(
    startAgent([`--otlp.endpoint=${collector.url}`, '--otlp.interval=1s', '--otlp.processes.include=^followed$']),
  );
  const ofProcesses = (ours: boolean) =>
    collector.points().filter((point) => point.name.startsWith('process.') && isOurs(point) === ours);
  await eventually('both', () => ofProcesses(true).length > 0 && ofProcesses(false).length > 0);

  const [ours, theirs] = [true, false].map((side) => new Map(ofProcesses(side).map((point) => [keyOf(point), point])));
  expect([...ours!.keys()].sort()).toEqual([...theirs!.keys()].sort());
  for (const [key, { unit, type, isInteger, value, startMillis, resource }] of theirs!) {
    const shared = Object.fromEntries(Object.entries(resource).filter(([name]) => !name.startsWith('process.command')));
    expect.soft(ours!.get(key), key).toMatchObject({ unit, type, isInteger, resource: shared });
    // The kernel's two counts of resident pages can differ by what each CPU has not handed in.
    expect
      .soft(Math.abs(ours!.get(key)!.value - value), key)
      .toBeLessThanOrEqual(key === 'process.memory.usage' ? 2 ** 20 : 0);
    expect.soft(Math.abs(ours!.get(key)!.startMillis - startMillis), key).toBeLessThanOrEqual(2000);
  }
  expect(new Set(ofProcesses(true).map(({ resource }) => resource['process.pid']))).toEqual(
    new Set([String(child.pid)]),
  );
  expect(JSON.stringify(ofProcesses(true))).not.toContain('secret');

  await child.stop();
  await eventually('its last points', () => ofProcesses(true).filter(({ hasEnded }) => hasEnded).length === ours!.size);
});

test.each(['protobuf', 'json'])(
  'a spool that the first release wrote in %s arrives whole and alike over each protocol',
  async (encoding) => {
    const sample = join(CHECKOUT, `test/otlp/samples/first-release-${encoding}`);
    const pointCount = readdirSync(sample).reduce((sum, name) => sum + Number(name.split('-')[1]), 0);
    const arrivals: OtlpPoint[][] = [];
    for (const protocol of ['http/protobuf', 'http/json', 'grpc']) {
      const [spool, collector] = [tempFolder(), await forTest(startCollector())];
      cpSync(sample, spool, { recursive: true });
      const push = [
        `--otlp.endpoint=${collector.urlFor(protocol)}`,
        `--otlp.protocol=${protocol}`,
        '--otlp.interval=1s',
      ];
      const agent = await forTest(
        startAgent([...push, `--otlp.spool.directory=${spool}`, '--collector.disable-defaults']),
      );
      const isOld = ({ resource }: OtlpPoint) => resource['host.name'] === 'web1';
      await eventually('a new reading', () => !collector.points().every(isOld));
      arrivals.push(collector.points().filter(isOld));
      await agent.stop();
    }
    expect(arrivals[0]).toHaveLength(pointCount);
    expect(arrivals[0]).toContainEqual(
      expect.objectContaining({ name: 'backup_seconds', type: 'histogram', value: 4 }),
    );
    expect(arrivals).toEqual([arrivals[0], arrivals[0], arrivals[0]]);
  },
);

test("a reading over the Collector's limit for gRPC arrives in parts", async () => {
  const folder = tempFolder();
  const lines = Array.from({ length: 6000 }, (_, index) => `wide{id="${index}",padding="${'x'.repeat(200)}"} 1\n`);
  writeFileSync(join(folder, 'wide.prom'), lines.join(''));
  const collector = await forTest(startCollector());
  const push = [`--otlp.endpoint=${collector.urlFor('grpc')}`, '--otlp.protocol=grpc', '--otlp.max-request-size=8MiB'];
  const agent = await forTest(startAgent([...push, `--collector.textfile.directory=${folder}`]));
  await agent.stop();
  const ids = () =>
    new Set(collector.points().flatMap(({ name, attributes }) => (name === 'wide' ? attributes.id : [])));
  await eventually('every point', () => ids().size === 6000);
  expect(agent.output()).toMatch(/so it is split.*RESOURCE_EXHAUSTED/);
});
