// Where pushed series begin and end, and whose they are.
import { expect, test } from 'vitest';
import { services } from '../../src/collectors/process/services.js';
import { textfile } from '../../src/collectors/textfile/textfile.js';
import { compilePattern } from '../../src/config/pattern.js';
import { encodeJson } from '../../src/otlp/encoding/json.js';
import { ProcessMetrics, type ProcessOptions } from '../../src/otlp/processes.js';
import { createProducer } from '../../src/otlp/producer.js';
import { agentOn } from '../support/collect.js';
import { fakeHost, lines } from '../support/fake-host.js';
import { keyOf, pointsIn } from '../support/otlp.js';

const BOOT = { '/proc/stat': 'btime 1000\n' };

function pushing(marksEnds = true, temporality: 'delta' | 'cumulative' = 'cumulative') {
  const host = fakeHost({
    ...BOOT,
    '/text/a.prom': lines(
      '# TYPE node_runs_total counter',
      'node_runs_total{job_name="a"} 1',
      'node_runs_total{job_name="b"} 2',
      'age 3',
    ),
    '/sys/fs/cgroup/cgroup.controllers': 'cpu\n',
    '/sys/fs/cgroup/a.slice/cpu.stat': lines('user_usec 5', 'system_usec 6'),
  });
  const { agent } = agentOn([textfile, services], host, [
    `--collector.textfile.directory=${host.root}/text`,
    '--collector.disable-defaults',
  ]);
  const producer = createProducer(agent, 'hostmetrics', temporality, { marksEnds });
  return { host, read: async () => pointsIn(encodeJson([(await producer.collect()).resourceMetrics]).toString()) };
}

test("a text file's node_* keeps its name, and neither it nor a cgroup starts at the boot", async () => {
  const points = (await pushing().read()).filter(({ name }) =>
    ['node_runs_total', 'sysinfo.cgroup.cpu'].includes(name),
  );
  expect(points.map(({ startMillis, timeMillis }) => timeMillis - startMillis)).toEqual([0, 0, 0, 0]);
});

test.each([
  [true, 'cumulative', ['age', 'node_runs_total{job_name=b}']],
  [true, 'delta', ['age']],
  [false, 'cumulative', []],
] as const)(
  'a series that ends gets one last point without a value: %s, %s',
  async (marksEnds, temporality, expected) => {
    const { host, read } = pushing(marksEnds, temporality);
    await read();
    await read();
    host.write({ '/text/a.prom': lines('# TYPE node_runs_total counter', 'node_runs_total{job_name="a"} 1') });
    const ended = (await read()).filter(({ hasEnded }) => hasEnded);
    expect(ended.map(keyOf).sort()).toEqual(expected);
    expect(ended.map(({ value }) => value)).toEqual(expected.map(() => NaN));
    expect((await read()).filter(({ hasEnded }) => hasEnded)).toEqual([]);
  },
);

/** Fields 14, 22 and 24 of proc(5) are the user time, the start and the resident pages. */
const stat = (pid: number, name: string, ticks: number, pages: number) => ({
  [`/proc/${pid}/stat`]: `${pid} (${name}) S 1 0 0 0 0 0 0 0 0 0 ${ticks} 0 0 0 20 0 1 0 500 4096 ${pages} 0\n`,
  [`/proc/${pid}/cmdline`]: `${name}\0--password=secret\0`,
});

function following(options: Partial<ProcessOptions>) {
  const host = fakeHost({
    ...BOOT,
    ...stat(1, 'old', 900, 1),
    ...stat(2, 'large', 0, 99),
    ...stat(3, 'web', 1, 2),
    ...stat(4, 'web', 1, 2),
  });
  const defaults = {
    names: 'semconv',
    temporality: 'cumulative',
    include: undefined,
    topCount: 0,
    maxCount: 9,
    withCommandLines: false,
  } as const;
  const metrics = new ProcessMetrics(host.host, { ...defaults, isMetricWanted: () => true, ...options });
  const read = async () => pointsIn(encodeJson(await metrics.read({ 'host.name': 'web1' })).toString());
  const pids = async () => [
    ...new Set((await read()).flatMap(({ hasEnded, resource }) => (hasEnded ? [] : resource['process.pid']))),
  ];
  return { host, metrics, read, pids };
}

test('the top processes are those that were busy since the last reading, and the largest', async () => {
  const { host, pids } = following({ topCount: 1 });
  expect(await pids()).toEqual(['1', '2']);
  host.write(stat(4, 'web', 6, 2));
  expect(await pids()).toEqual(['4', '2']);
});

test('matching processes are capped, and have their command lines only where that is asked for', async () => {
  const { metrics, read } = following({ include: compilePattern('web'), maxCount: 1, withCommandLines: true });
  expect((await read())[0]).toMatchObject({
    name: 'process.cpu.time',
    attributes: { 'cpu.mode': 'user' },
    value: 0.01,
    startMillis: 1_005_000,
    resource: { 'host.name': 'web1', 'process.pid': '3', 'process.command_line': 'web --password=secret' },
  });
  expect(metrics.omittedCount).toBe(1);
  expect(JSON.stringify(await following({ include: compilePattern('web') }).read())).not.toContain('secret');
});
