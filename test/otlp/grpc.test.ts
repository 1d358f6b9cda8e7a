import { createServer } from 'node:http';
import { connect } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../src/otlp/transport/connection.js';
import { createAuthority } from '../support/certificates.js';
import { tempFile } from '../support/fake-host.js';
import { fail, protobufField, startGrpcReceiver, succeed, type GrpcCall } from '../support/grpc.js';
import { listenForTest, startReceiver } from '../support/otlp.js';
import { batchOf, configFor } from './support.js';

function sender(url: string, args: string[] = [], environment: Record<string, string> = {}) {
  const connection = new Connection(configFor(url, ['--otlp.protocol=grpc', ...args], environment).connection);
  onTestFinished(() => connection.close());
  return () => connection.send({ ...batchOf('message'), protocol: 'http/protobuf' });
}

const outcomeOf = async (answer: (call: GrpcCall) => unknown, args?: string[]) =>
  sender((await startGrpcReceiver(answer)).url, args)();

test.each(['gzip', 'none'])(
  'a call with compression %s has the method, the headers and the deadline',
  async (compression) => {
    const { url, calls } = await startGrpcReceiver();
    const send = sender(`${url}/v1/metrics`, [`--otlp.compression=${compression}`], {
      OTEL_EXPORTER_OTLP_HEADERS: 'X-Tenant=7',
    });
    expect([(await send()).kind, (await send()).kind]).toEqual(['accepted', 'accepted']);
    expect(calls[0]?.body.toString()).toBe('message');
    expect(calls[0]?.headers).toMatchObject({
      ':path': '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
      'grpc-timeout': '10000m',
      'x-tenant': '7',
      te: 'trailers',
    });
    expect(calls[0]?.headers['grpc-encoding']).toBe(compression === 'gzip' ? 'gzip' : undefined);
    expect(calls[1]?.stream.id).toBe(3);
  },
);

test.each([
  ...[1, 4, 10, 11, 14, 15, 5, 7, 12, 16].map((code) => [code, 'retry'] as const),
  ...[2, 3, 6, 8, 9, 13, 99].map((code) => [code, 'refused'] as const),
])('status %i: %s', async (code, kind) => {
  expect(await outcomeOf((call) => fail(call, code, 'größe'))).toMatchObject({
    kind,
    problem: expect.stringContaining(': größe'),
  });
});

test.each([8, 14])('status %i with RetryInfo is retried after its delay', async (code) => {
  const delay = protobufField(1, Buffer.from('0807' + '1080cab5ee01', 'hex'));
  const details = protobufField(
    3,
    protobufField(1, 'type.googleapis.com/google.rpc.RetryInfo'),
    protobufField(2, delay),
  );
  const more = { 'grpc-status-details-bin': details.toString('base64').replaceAll('=', '') };
  expect(await outcomeOf((call) => fail(call, code, '', more))).toMatchObject({ kind: 'retry', afterMillis: 7500 });
});

test.each<[string, (call: GrpcCall) => unknown]>([
  ['a stall', () => undefined],
  ['a reset', ({ stream }) => stream.close(2)],
  ['a closed stream', ({ stream }) => stream.close()],
  ['a closed connection', ({ stream }) => stream.session?.destroy()],
  ['a reply without a status', ({ stream }) => stream.respond({ ':status': 200 }, { endStream: true })],
  ["a proxy's 503", ({ stream }) => stream.respond({ ':status': 503 }, { endStream: true })],
])('%s is retried, and the next call works', async (_, answer) => {
  const receiver = await startGrpcReceiver((call) => (receiver.calls.length === 1 ? answer(call) : succeed(call)));
  const send = sender(receiver.url, ['--otlp.timeout=1s']);
  expect([(await send()).kind, (await send()).kind]).toEqual(['retry', 'accepted']);
});

test('the HTTP port is no receiver', async () => {
  expect((await sender((await startReceiver()).url, ['--otlp.timeout=1s'])()).kind).toBe('retry');
});

const authority = createAuthority();
const trusting = () => [`--otlp.tls.ca-file=${tempFile(authority.cert)}`];

test('over TLS the receiver is verified, and a client certificate is presented', async () => {
  const names: unknown[] = [];
  const { url } = await startGrpcReceiver(
    (call) => {
      names.push((call.stream.session?.socket as TLSSocket).getPeerCertificate().subject.CN);
      succeed(call);
    },
    { ...authority.server(), ca: authority.cert, requestCert: true },
  );
  const { cert, key } = authority.client({ commonName: 'agent' });
  const identity = [`--otlp.tls.cert-file=${tempFile(cert)}`, `--otlp.tls.key-file=${tempFile(key)}`];
  expect((await sender(url, identity)()).problem).toMatch(/unable to verify|self-signed/);
  expect((await sender(url, trusting())()).kind).toBe('retry');
  expect((await sender(url, [...trusting(), ...identity])()).kind).toBe('accepted');
  expect(names).toEqual(['agent']);
});

test.each([true, false])('a proxy tunnels it; with TLS: %s', async (hasTls) => {
  const receiver = await startGrpcReceiver(succeed, hasTls ? authority.server() : undefined);
  const asked: unknown[] = [];
  const proxy = createServer().on('connect', ({ url, headers }, socket) => {
    asked.push([url, headers['proxy-authorization']]);
    const target = connect(receiver.port, '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(target).pipe(socket);
    });
    for (const end of [socket, target])
      end.on('error', () => undefined).on('close', () => [socket.destroy(), target.destroy()]);
  });
  const url = `http://me:secret@127.0.0.1:${await listenForTest(proxy)}`;
  expect((await sender(receiver.url, trusting(), { HTTPS_PROXY: url, HTTP_PROXY: url })()).kind).toBe('accepted');
  expect(asked).toEqual([[`127.0.0.1:${receiver.port}`, `Basic ${btoa('me:secret')}`]]);
});
