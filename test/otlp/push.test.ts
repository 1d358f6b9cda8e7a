import { emptyResource } from '@opentelemetry/resources';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { expect, onTestFinished, test, vi } from 'vitest';
import { silentLogger } from '../../src/log/logger.js';
import { preparePush } from '../../src/otlp/prepare.js';
import { ScatteredReader } from '../../src/otlp/reader.js';
import { seriesOf } from '../support/collect.js';
import { tempFolder, type Tree } from '../support/fake-host.js';
import { keyOf, pointsIn, startReceiver } from '../support/otlp.js';
import { smallAgent } from './support.js';

/** Starts and stops push, so that the last reading is the only one. */
async function pushOnce(url: string, args: string[] = [], tree: Tree = {}) {
  const random = vi.spyOn(Math, 'random').mockReturnValue(0.999);
  const { agent, logs } = smallAgent([`--otlp.endpoint=${url}`, '--otlp.protocol=http/json', ...args], tree);
  const push = await preparePush(agent, { OTEL_RESOURCE_ATTRIBUTES: 'k8s.node.name=n1' });
  await push?.start();
  random.mockRestore();
  await push?.stop();
  return { status: push?.status(), series: seriesOf(await agent.own.families()), logs };
}

test('stopping sends a last reading, which describes the host', async () => {
  const { url, requests } = await startReceiver();
  const { status, series } = await pushOnce(url, ['--site=rack=B12'], {
    'etc/machine-id': '0123456789abcdef0123456789abcdef\n',
    'etc/os-release': 'NAME="Debian GNU/Linux"\nVERSION_ID="12"\nPRETTY_NAME="Debian 12"\n',
    'proc/sys/kernel/hostname': 'edge-1\n',
    'proc/sys/kernel/arch': 'aarch64\n',
    'proc/sys/kernel/ostype': 'Linux\n',
  });
  const points = requests.flatMap(({ body }) => pointsIn(body.toString()));
  expect(points).toContainEqual(expect.objectContaining({ name: 'system.cpu.load_average.1m', value: 0.5 }));
  expect(points[0]?.resource).toEqual({
    'service.name': 'sysinfo-exporter',
    'service.version': expect.stringMatching(/^\d+\./),
    // From Python's uuid.uuid5.
    'service.instance.id': '8e2f6ddd-3b22-53c0-afb7-b44ec2efc9d9',
    'host.name': 'edge-1',
    'host.id': '0123456789abcdef0123456789abcdef',
    'host.arch': 'arm64',
    'os.type': 'linux',
    'os.name': 'Debian GNU/Linux',
    'os.version': '12',
    'os.description': 'Debian 12',
    'k8s.node.name': 'n1',
    rack: 'B12',
  });
  expect(status).toMatchObject({ sentPoints: points.length, queuedBytes: 0, lastProblem: undefined });
  expect(series.sysinfo_otlp_sent_points_total).toBe(points.length);
  expect(series.sysinfo_otlp_last_success_timestamp_seconds).toBeGreaterThan(0);
});

test('a large reading is split into requests of bounded size', async () => {
  const [whole, parts] = [await startReceiver(), await startReceiver()];
  await pushOnce(whole.url);
  await pushOnce(parts.url, ['--otlp.max-request-size=1500']);
  const keys = ({ requests }: typeof whole) => requests.flatMap(({ body }) => pointsIn(body.toString()).map(keyOf));
  expect(parts.requests.length).toBeGreaterThan(2);
  expect(Math.max(...parts.requests.map(({ body }) => body.length))).toBeLessThanOrEqual(1500);
  expect(keys(parts)).toEqual(keys(whole));
});

test('the last push has a deadline, and what it leaves is said to be lost', async () => {
  const { url } = await startReceiver(() => undefined);
  const { logs } = await pushOnce(url, ['--otlp.timeout=1h', '--otlp.shutdown-timeout=1s']);
  expect(logs.at(-1)).toContain('undelivered readings are lost');
});

test('with a spool, the next run delivers it as it was', async () => {
  const [down, up] = [await startReceiver((response) => response.writeHead(503).end()), await startReceiver()];
  const spool = `--otlp.spool.directory=${tempFolder()}`;
  expect((await pushOnce(down.url, [spool])).series.sysinfo_otlp_spool_size_bytes).toBe(4096);
  await pushOnce(up.url, [spool, '--otlp.protocol=http/protobuf']);
  expect(up.requests.map(({ headers }) => headers['content-type'])).toEqual([
    'application/json',
    'application/x-protobuf',
  ]);
  expect(up.requests[0]?.body).toEqual(down.requests[0]?.body);
});

test.each([
  [1000, 0.25, [250, 1250, 2250]],
  [60_000, 0.25, [2500, 50_000, 110_000]],
  [60_000, 0.75, [7500, 30_000, 90_000]],
])('every %d ms, a host that draws %d reads at %j', async (intervalMillis, random, expected) => {
  vi.useFakeTimers({ now: 0 });
  vi.spyOn(Math, 'random').mockReturnValue(random);
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const times: number[] = [];
  const reader = new ScatteredReader({
    producer: {
      collect: async () => ({ resourceMetrics: { resource: emptyResource(), scopeMetrics: [] }, errors: [] }),
    },
    export: async () => void times.push(Date.now()),
    intervalMillis,
    timeoutMillis: undefined,
    lastTimeoutMillis: 1000,
    logger: silentLogger,
  });
  new MeterProvider({ readers: [reader] });
  await vi.advanceTimersByTimeAsync(expected.at(-1) ?? 0);
  expect(times).toEqual(expected);
});
