// The standard variables that decide whether to push, and as whom.
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/config/load.js';
import { agentFlags } from '../../src/flags/all.js';
import { preparePush, switchedOffFlags } from '../../src/otlp/prepare.js';
import { describeResource } from '../../src/otlp/resource.js';
import { configFor, smallAgent } from './support.js';

const URL = 'http://127.0.0.1:1';
const prepare = (environment: Record<string, string>) =>
  preparePush(smallAgent().agent, { OTEL_EXPORTER_OTLP_ENDPOINT: URL, ...environment });

test('OTEL_SDK_DISABLED comes before any other setting is judged', async () => {
  const environment = { OTEL_SDK_DISABLED: 'TRUE', OTEL_EXPORTER_OTLP_ENDPOINT: 'nonsense' };
  expect(await prepare(environment)).toBeUndefined();
  const load = (given: Record<string, string>) => () =>
    loadSettings({
      args: ['--otlp.endpoint=nonsense'],
      environment: given,
      flags: agentFlags,
      ignored: switchedOffFlags(given),
    });
  expect(load(environment)).not.toThrow();
  expect(load({})).toThrow('expected an http or https URL');
});

test.each([
  ['none,', false],
  ['none,nonsense', false],
  ['prometheus, zipkin', false],
  ['nonsense, OTLP', true],
  ['nonsense', true],
])('OTEL_METRICS_EXPORTER=%s pushes: %s', async (list, pushes) => {
  expect((await prepare({ OTEL_METRICS_EXPORTER: list })) !== undefined).toBe(pushes);
});

test.each([
  [{}, 'https://collector:4317'],
  [{ OTEL_EXPORTER_OTLP_INSECURE: 'true' }, 'http://collector:4317'],
])("gRPC's endpoint needs no scheme: %j", async (more, endpoint) => {
  const push = await prepare({
    OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
    OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4317',
    ...more,
  });
  expect(push?.status().endpoint).toBe(endpoint);
});

test.each([
  ['a=1,b=%zz', {}, 1],
  ['a=1,b=%ff', {}, 1],
  ['a=%2C,service.name=', { a: ',' }, 0],
])('OTEL_RESOURCE_ATTRIBUTES=%s', (text, attributes, warnings) => {
  const { resourceAttributes, logs } = configFor(URL, [], { OTEL_RESOURCE_ATTRIBUTES: text });
  expect([resourceAttributes, logs.length]).toEqual([attributes, warnings]);
});

test.each([
  ['', 'host os rack service'],
  ['none', 'service'],
  ['os,aws', 'os service'],
  ['env,process', 'process rack service'],
  ['all', 'host os process rack service'],
])('OTEL_NODE_RESOURCE_DETECTORS=%s describes: %s', (list, subjects) => {
  const { detectors, resourceAttributes } = configFor(URL, [], {
    OTEL_NODE_RESOURCE_DETECTORS: list,
    OTEL_RESOURCE_ATTRIBUTES: 'rack=7',
  });
  const keys = Object.keys({ ...describeResource(smallAgent().agent, 'semconv', detectors), ...resourceAttributes });
  expect([...new Set(keys.map((key) => key.split('.')[0]))].sort().join(' ')).toBe(subjects);
  expect(keys).not.toContain('process.command_args');
});
