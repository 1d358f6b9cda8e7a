import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { preparePush } from '../../src/otlp/prepare.js';
import { readUserFile } from '../../src/files/user-file.js';
import { parseHeadersFile } from '../../src/otlp/transport/headers.js';
import { reloading } from '../../src/otlp/transport/reloading.js';
import { createAuthority } from '../support/certificates.js';
import { tempFile } from '../support/fake-host.js';
import { configFor, recordingLogger, smallAgent } from './support.js';

// Nothing here is started, so no address is ever contacted.
const URL = 'http://127.0.0.1:4318/v1/metrics';
const BASE = 'OTEL_EXPORTER_OTLP_ENDPOINT';
const SIGNAL = 'OTEL_EXPORTER_OTLP_METRICS_ENDPOINT';

async function endpointFor(environment: Record<string, string>, args: string[] = []) {
  return (await preparePush(smallAgent(args).agent, environment))?.status().endpoint;
}

describe('the endpoint', () => {
  test.each<[Record<string, string>, string[], string | undefined]>([
    [{}, [], undefined],
    [{ [BASE]: ' ' }, [], undefined],
    [{ [BASE]: 'http://h:4318' }, [], 'http://h:4318/v1/metrics'],
    [{ [BASE]: 'https://h/otlp/' }, [], 'https://h/otlp/v1/metrics'],
    [{ [BASE]: 'http://other', [SIGNAL]: 'http://h/ingest' }, [], 'http://h/ingest'],
    [{ [SIGNAL]: 'http://h' }, [], 'http://h/'],
    [{ [SIGNAL]: 'http://me:secret@h/in?key=secret' }, [], 'http://h/in'],
    [{ [SIGNAL]: 'http://other' }, ['--otlp.endpoint=http://h'], 'http://h/v1/metrics'],
    [{}, ['--otlp.endpoint=http://h/v1/metrics'], 'http://h/v1/metrics'],
    [{}, ['--otlp.endpoint=http://h/otlp/v1/metrics/'], 'http://h/otlp/v1/metrics'],
    [{ [BASE]: 'http://h' }, ['--otlp.endpoint='], undefined],
    [{ [BASE]: 'http://h', OTEL_SDK_DISABLED: 'TRUE' }, [], undefined],
    [{ [BASE]: 'http://h', OTEL_SDK_DISABLED: '1' }, [], 'http://h/v1/metrics'],
    [{ [BASE]: 'http://h', OTEL_METRICS_EXPORTER: 'none' }, [], undefined],
    [{ [BASE]: 'http://h', OTEL_METRICS_EXPORTER: 'prometheus' }, [], undefined],
    [{ [BASE]: 'http://h', OTEL_METRICS_EXPORTER: 'console, OTLP' }, [], 'http://h/v1/metrics'],
  ])('%j with %j is %s', async (environment, args, expected) => {
    expect(await endpointFor(environment, args)).toBe(expected);
  });

  test('a variable wins over the config file', async () => {
    const args = [`--config.file=${tempFile('otlp.endpoint: http://file\n')}`];
    expect(await endpointFor({}, args)).toBe('http://file/v1/metrics');
    expect(await endpointFor({ [BASE]: 'http://h' }, args)).toBe('http://h/v1/metrics');
  });

  test('a bad one is refused without being quoted', async () => {
    await expect(endpointFor({ [BASE]: 'me:secret@h:4318' })).rejects.toThrow(
      new UsageError(`${BASE}: expected an http or https URL, such as http://collector:4318`),
    );
  });
});

describe('variables', () => {
  test('are read, those for metrics first', async () => {
    const config = configFor(URL, ['--otlp.resource-attribute=zone=flag'], {
      OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'HTTP/JSON',
      OTEL_EXPORTER_OTLP_COMPRESSION: 'none',
      OTEL_EXPORTER_OTLP_TIMEOUT: '2500',
      OTEL_EXPORTER_OTLP_HEADERS: 'x-traces-only=1',
      OTEL_EXPORTER_OTLP_METRICS_HEADERS: 'Authorization=Basic YQ==, X-Scope = a%2Cb ,x-raw=100%',
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'Delta',
      OTEL_METRIC_EXPORT_INTERVAL: '1000',
      OTEL_RESOURCE_ATTRIBUTES: 'k8s.node.name=n%201,service.name=loses,zone=loses',
      OTEL_SERVICE_NAME: 'node',
    });
    expect(config).toMatchObject({ protocol: 'http/json', temporality: 'delta', intervalMillis: 1000, logs: [] });
    expect(config.connection).toMatchObject({ isCompressed: false, timeoutMillis: 2500 });
    expect(await config.connection.headers()).toEqual({
      authorization: 'Basic YQ==',
      'x-scope': 'a,b',
      'x-raw': '100%',
    });
    expect(config.resourceAttributes).toEqual({ 'k8s.node.name': 'n 1', 'service.name': 'node', zone: 'flag' });
  });

  test("resource attributes win over the config file's, key by key", () => {
    const file = tempFile('otlp.resource-attribute: { zone: file, rack: file, service.name: file }\n');
    const environment = { OTEL_RESOURCE_ATTRIBUTES: 'zone=a', OTEL_SERVICE_NAME: 'node' };
    const { resourceAttributes } = configFor(URL, [`--config.file=${file}`], environment);
    expect(resourceAttributes).toEqual({ zone: 'a', rack: 'file', 'service.name': 'node' });
  });

  test('a bad value is logged and ignored', () => {
    const config = configFor(URL, [], {
      OTEL_EXPORTER_OTLP_PROTOCOL: 'carrier-pigeon',
      OTEL_EXPORTER_OTLP_TIMEOUT: '-1',
      OTEL_METRIC_EXPORT_INTERVAL: '15s',
      OTEL_RESOURCE_ATTRIBUTES: 'a=1,b',
    });
    expect(config).toMatchObject({ protocol: 'http/protobuf', intervalMillis: 60_000 });
    expect([config.connection.timeoutMillis, config.resourceAttributes]).toEqual([10_000, {}]);
    expect(config.logs.filter((line) => line.includes('ignoring'))).toHaveLength(4);
  });

  test('an interval under a second is taken as a second', () => {
    const { intervalMillis, logs } = configFor(URL, [], { OTEL_METRIC_EXPORT_INTERVAL: '200' });
    expect([intervalMillis, logs.length]).toEqual([1000, 1]);
  });

  test('grpc is chosen by the flag or the variable', () => {
    expect(configFor(URL, [], { OTEL_EXPORTER_OTLP_PROTOCOL: 'GRPC' }).connection.isGrpc).toBe(true);
    expect(configFor(URL, ['--otlp.protocol=grpc']).connection.isGrpc).toBe(true);
  });

  test.each(['secret', 'a=secret%0d%0aHost: h', 'secret token=1', 'content-length=secret'])(
    'the headers %j are refused without being quoted',
    (text) => {
      expect(() => configFor(URL, [], { OTEL_EXPORTER_OTLP_HEADERS: text })).toThrow(/^\w+: item 1: (?!.*secret)/);
    },
  );
});

describe('files', () => {
  const HEADERS = '# token\nAuthorization: Bearer a=b\n\nX-Tenant=a:b\n';

  test.each([
    Buffer.from(HEADERS),
    Buffer.from(`\ufeff${HEADERS.replaceAll('\n', '\r\n')}`),
    Buffer.from(`\ufeff${HEADERS}`, 'utf16le'),
  ])('headers are read however they were saved', (bytes) => {
    expect(parseHeadersFile(readUserFile(tempFile(bytes), 1000), 'headers')).toEqual({
      authorization: 'Bearer a=b',
      'x-tenant': 'a:b',
    });
  });

  test.each([
    ['a: 1\nc2VjcmV0cw==\n', ':2: expected "Name: value"'],
    ['a: é', ':1: a header value can only hold printable ASCII'],
    ['# nothing\n', ': holds no header'],
    ['a: 1\n'.repeat(20_000), ': larger than the limit of 65536 bytes'],
  ])('a bad headers file is named with its line', (text, problem) => {
    const path = tempFile(text);
    expect(() => configFor(URL, [`--otlp.headers-file=${path}`])).toThrow(new UsageError(path + problem));
  });

  test('a changed file that could not be read is tried again, and logged once', async () => {
    const path = tempFile('old');
    const { logger, logs } = recordingLogger();
    const current = reloading((read) => read(path), 100, logger);
    rmSync(path);
    expect([await current(), await current()]).toEqual(['old', 'old']);
    writeFileSync(path, 'new');
    expect([await current(), await current()]).toEqual(['new', 'new']);
    expect(logs).toHaveLength(1);
  });

  test('certificates and keys are checked at start', () => {
    const authority = createAuthority();
    const cert = `--otlp.tls.cert-file=${tempFile(authority.client().cert)}`;
    const otherKey = `--otlp.tls.key-file=${tempFile(authority.client().key)}`;
    expect(() => configFor(URL, [cert])).toThrow(/given together/);
    expect(() => configFor(URL, [cert, otherKey])).toThrow(/not an unencrypted PEM key for/);
    expect(() => configFor(URL, [`--otlp.tls.ca-file=${tempFile('text')}`])).toThrow(/holds no PEM certificate/);
  });

  test('the spool must be a directory', async () => {
    await expect(endpointFor({ [BASE]: URL }, [`--otlp.spool.directory=${tempFile('')}`])).rejects.toThrow(
      /not a directory/,
    );
  });
});

test.each<[string, string, boolean]>([
  ['https://otel.example.com', '', true],
  ['https://otel.example.com', '*', false],
  ['https://otel.example.com', 'a.org, EXAMPLE.com', false],
  ['https://otel.example.com', '.example.com', false],
  ['https://otel.example.com', 'ample.com', true],
  ['https://otel.example.com', 'example.com:443', false],
  ['https://otel.example.com', 'example.com:4318', true],
  ['https://192.0.2.7', '192.0.2.0/24', false],
  ['https://192.0.2.7', '192.0.2.8/29,2.7,::/0,192.0.2.0/99', true],
  ['https://[2001:db8::1]', '2001:db8::1', false],
  ['https://[2001:db8::1]:4318', '[2001:db8::1]:4318', false],
  ['http://otel.example.com', '', false],
])('%s with HTTPS_PROXY and NO_PROXY=%s is proxied: %s', (url, NO_PROXY, isProxied) => {
  const { proxy } = configFor(url, [], { HTTPS_PROXY: 'proxy:3128', NO_PROXY }).connection;
  expect(proxy?.href).toBe(isProxied ? 'http://proxy:3128/' : undefined);
});
