import { readdirSync } from 'node:fs';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { collectDefaultMetrics, Gauge, Registry, type RegistryContentType } from 'prom-client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createMetricProducer, getFacts, registerHostMetrics } from '../../src/index.js';
import { Gatherer } from '../../src/metrics/gatherer.js';
import { smallHost } from '../report/support.js';
import { seriesIn } from '../support/exposition.js';
import { lines, tempFolder, type FakeHost } from '../support/fake-host.js';

function on({ roots }: FakeHost, more = {}) {
  const { rootfs, procfs, sysfs, udevData } = roots;
  return {
    settings: {
      'path.rootfs': rootfs,
      'path.procfs': procfs,
      'path.sysfs': sysfs,
      'path.udev.data': udevData,
      ...more,
    },
  };
}

async function registered(host: FakeHost, registry: Registry<RegistryContentType> = new Registry()) {
  const registration = await registerHostMetrics(registry, on(host));
  onTestFinished(() => registration.unregister());
  return { registry, registration };
}

describe('getFacts', () => {
  test('narrows by name and by type', async () => {
    const options = on(smallHost());
    expect(await getFacts('general', { ...options, names: ['hostName', 'serial'] })).toStrictEqual({ hostName: 'db1' });
    expect(await getFacts('general', { ...options, names: ['serial'], withSerials: true })).toEqual({
      serial: 'SN4711',
    });
    expect(await getFacts('device', { ...options, types: ['diskdrive'] })).toMatchObject([
      { name: 'sda', capacityBytes: 2 ** 32 },
    ]);
    expect(await getFacts('partition', { ...options, names: ['none'] })).toEqual([]);
  });

  test('reads afresh at each call, and tells of what is broken', async () => {
    const host = smallHost();
    const warnings: string[] = [];
    await getFacts('memory', on(host));
    host.write({ '/proc/meminfo': lines('MemTotal: 1 kB', 'garbage') });
    expect(await getFacts('memory', { ...on(host), onWarning: (line) => warnings.push(line) })).toEqual([
      { name: 'MemTotal', sizeBytes: 1024 },
    ]);
    expect(warnings).toEqual([expect.stringContaining('/proc/meminfo')]);
  });

  test('takes an undefined setting as not given, and tells of a root that does not exist', async () => {
    const warnings: string[] = [];
    const settings = { 'path.rootfs': undefined, 'path.procfs': `${tempFolder()}/typo` };
    expect(await getFacts('memory', { settings, onWarning: (line) => warnings.push(line) })).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/no such folder.*path\.procfs.*typo/)]);
  });

  test('rejects what it does not know', async () => {
    await expect(getFacts('genral' as 'general')).rejects.toThrow(/got "genral"/);
    await expect(getFacts('general', { settings: { 'path.rotfs': '/' } })).rejects.toThrow('--path.rootfs');
    await expect(getFacts('netif', { types: ['cpu'] })).rejects.toThrow('only the class device has types');
  });
});

describe('registerHostMetrics', () => {
  test("stands beside prom-client's default metrics, with one collection for each scrape", async () => {
    const { registry } = await registered(smallHost());
    collectDefaultMetrics({ register: registry });
    registry.setDefaultLabels({ app: 'shop' });
    const gather = vi.spyOn(Gatherer.prototype, 'gather');
    onTestFinished(() => gather.mockRestore());
    const text = await registry.metrics();
    expect(seriesIn(text)).toMatchObject({
      'node_memory_MemTotal_bytes{app="shop"}': 2 ** 32,
      'node_context_switches_total{app="shop"}': 77,
    });
    expect(text.match(/^# TYPE process_cpu_seconds_total /gm)).toHaveLength(1);
    expect(gather).toHaveBeenCalledTimes(1);
  });

  test('keeps the names of counters in OpenMetrics, scrape after scrape', async () => {
    const host = smallHost();
    host.write({ '/proc/vmstat': 'pgfault 5\n' });
    const registry = new Registry<RegistryContentType>();
    registry.setContentType(Registry.OPENMETRICS_CONTENT_TYPE);
    await registered(host, registry);
    await registry.metrics();
    const text = await registry.metrics();
    expect(text).toContain('# TYPE node_context_switches counter\nnode_context_switches_total 77\n');
    expect(text).toContain('# TYPE node_vmstat_pgfault unknown\nnode_vmstat_pgfault 5\n');
    expect(text).toMatch(/\n# EOF\n$/);
  });

  test('follows the host as names come and go, and leaves the application its own', async () => {
    const host = smallHost();
    const { registry, registration } = await registered(host);
    new Gauge({ name: 'node_memory_Own_bytes', help: 'Own.', registers: [registry] }).set(7);
    host.write({ '/proc/meminfo': lines('New: 1 kB', 'Own: 1 kB') });
    expect(seriesIn(await registry.metrics())).not.toHaveProperty('node_memory_MemTotal_bytes');
    expect(seriesIn(await registry.metrics())).toMatchObject({ node_memory_New_bytes: 1024, node_memory_Own_bytes: 7 });
    await expect(registerHostMetrics(registry, on(host))).rejects.toThrow('already has');
    registry.resetMetrics();
    registration.unregister();
    expect(seriesIn(await registry.metrics())).toEqual({ node_memory_Own_bytes: 0 });
  });
});

test("the producer gives the host's points to an SDK reader", async () => {
  class Reader extends MetricReader {
    protected override async onForceFlush() {}
    protected override async onShutdown() {}
  }
  const reader = new Reader({
    metricProducers: [await createMetricProducer({ ...on(smallHost()), names: 'prometheus' })],
  });
  const provider = new MeterProvider({ readers: [reader] });
  onTestFinished(() => provider.shutdown());
  const { scopeMetrics } = (await reader.collect()).resourceMetrics;
  const total = scopeMetrics
    .flatMap(({ metrics }) => metrics)
    .find(({ descriptor }) => descriptor.name === 'node_memory_MemTotal_bytes');
  expect(total?.dataPoints.map(({ value }) => value)).toEqual([2 ** 32]);
});

test.runIf(process.platform === 'linux')('a producer, which cannot be closed, keeps no file open', async () => {
  const settings = { 'collector.disable-defaults': true, 'collector.meminfo': true, 'collector.loadavg': true };
  const collectOnce = async () => (await createMetricProducer({ settings })).collect();
  await collectOnce();
  const before = readdirSync('/proc/self/fd').length;
  for (let count = 0; count < 20; count++) await collectOnce();
  expect(readdirSync('/proc/self/fd').length - before).toBeLessThan(20);
});
