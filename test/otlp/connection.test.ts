import { writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../src/otlp/transport/connection.js';
import { createAuthority } from '../support/certificates.js';
import { tempFile } from '../support/fake-host.js';
import { listenForTest, startReceiver, type Answer } from '../support/otlp.js';
import { batchOf, configFor } from './support.js';

const ACCEPTED = { kind: 'accepted', rejectedPoints: 0, problem: undefined };
const PROTOBUF = { 'content-type': 'application/x-protobuf' };

function sender(url: string, args: string[] = [], environment: Record<string, string> = {}) {
  const connection = new Connection(configFor(url, args, environment).connection);
  onTestFinished(() => connection.close());
  return () => connection.send(batchOf('{"n":1}'));
}

async function outcomeOf(answer: Answer, args: string[] = []) {
  return sender((await startReceiver(answer)).url, args)();
}

describe('requests', () => {
  test('are compressed, and share a connection', async () => {
    const { url, requests } = await startReceiver();
    const send = sender(`${url.replace('//', '//me:p%40ss@')}/in?x=1`);
    expect([await send(), await send()]).toEqual([ACCEPTED, ACCEPTED]);
    expect(requests[0]).toMatchObject({ path: '/in?x=1', body: Buffer.from('{"n":1}') });
    expect(requests[0]?.headers).toMatchObject({
      authorization: `Basic ${btoa('me:p@ss')}`,
      'content-encoding': 'gzip',
      'content-type': 'application/json',
    });
    expect(requests[1]?.socket).toBe(requests[0]?.socket);
  });

  test('can be left uncompressed', async () => {
    const { url, requests } = await startReceiver();
    await sender(url, ['--otlp.compression=none'])();
    expect([requests[0]?.headers['content-encoding'], requests[0]?.body.toString()]).toEqual([undefined, '{"n":1}']);
  });

  test('carry the latest good contents of the headers file', async () => {
    const { url, requests } = await startReceiver();
    const path = tempFile('X-Token: first');
    const send = sender(url, [`--otlp.headers-file=${path}`], { OTEL_EXPORTER_OTLP_HEADERS: 'x-token=loses' });
    await send();
    for (const text of ['X-Token: second', '']) {
      writeFileSync(path, text);
      await send();
    }
    expect(requests.map(({ headers }) => headers['x-token'])).toEqual(['first', 'second', 'second']);
  });
});

describe('replies', () => {
  test.each([
    ...[429, 502, 503, 504, 401, 403, 404].map((status) => [status, 'retry'] as const),
    ...[400, 500].map((status) => [status, 'refused'] as const),
    [413, 'too large'],
    [204, 'accepted'],
  ])('status %i: %s', async (status, kind) => {
    expect((await outcomeOf((response) => response.writeHead(status).end())).kind).toBe(kind);
  });

  test.each([
    ['7', 7000],
    ['Wed, 21 Oct 2015 07:28:30 GMT', 30_000],
    ['Wed, 21 Oct 2015 07:00:00 GMT', 0],
    ['-5', undefined],
    ['soon', undefined],
  ])('Retry-After: %s', async (text, afterMillis) => {
    const headers = { 'retry-after': text, date: 'Wed, 21 Oct 2015 07:28:00 GMT' };
    const outcome = await outcomeOf((response) => response.writeHead(429, headers).end());
    expect(outcome).toEqual({ kind: 'retry', problem: 'status 429', afterMillis });
  });

  test.each<[object, string | Buffer, number, string | undefined]>([
    [{}, '{"partialSuccess":{"rejectedDataPoints":"3","errorMessage":"old"}}', 3, 'old'],
    [{}, '{"partialSuccess":{}}', 0, undefined],
    [{}, '{"partialSuccess":{"rejectedDataPoints":-3,"errorMessage":{}}}', 0, undefined],
    [{}, 'null', 0, undefined],
    [{ 'content-type': 'text/html' }, 'OK', 0, undefined],
    [{}, Buffer.from('0a07' + '0803' + '12036f6c64', 'hex'), 3, 'old'],
    [PROTOBUF, Buffer.from('0a07' + '0803' + '12036f6c64', 'hex'), 3, 'old'],
    [PROTOBUF, Buffer.from('0a00', 'hex'), 0, undefined],
    [PROTOBUF, Buffer.from('0aff', 'hex'), 0, undefined],
  ])('200 with %j %j', async (headers, body, rejectedPoints, problem) => {
    const outcome = await outcomeOf((response) => response.writeHead(200, { ...headers }).end(body));
    expect(outcome).toEqual({ kind: 'accepted', rejectedPoints, problem });
  });

  test("a refusal gives the receiver's message", async () => {
    const status = Buffer.from('0803' + '1203626164', 'hex');
    expect((await outcomeOf((response) => response.writeHead(400, PROTOBUF).end(status))).problem).toBe(
      'status 400: bad',
    );
  });

  test('credentials and control characters that it quotes are not passed on', async () => {
    const { url } = await startReceiver((response, { headers, path }) =>
      response.writeHead(401).end(`\x1b ${headers.authorization?.split(' ')[1]} ${path}`),
    );
    const send = sender(`${url}/?key=hunter2`, [], { OTEL_EXPORTER_OTLP_HEADERS: 'authorization=Bearer opensesame' });
    expect((await send()).problem).toBe('status 401: \\u001b [hidden] /[hidden]');
  });

  test.each([301, 302, 307, 308])('a redirect with %i is not followed', async (status) => {
    const elsewhere = await startReceiver();
    const outcome = await outcomeOf((response) => response.writeHead(status, { location: elsewhere.url }).end());
    expect(outcome).toEqual({
      kind: 'retry',
      problem: `status ${status}: redirects are not followed`,
    });
    expect(elsewhere.requests).toEqual([]);
  });

  test('one that is too large is not read to its end', async () => {
    expect(await outcomeOf((response) => response.writeHead(200, PROTOBUF).write(Buffer.alloc(5 * 2 ** 20)))).toEqual(
      ACCEPTED,
    );
  });

  test.each<[string, Answer]>([
    ['before its headers', () => undefined],
    ['within its headers', (_, { socket }) => socket.write('HTTP/1.1 200 OK\r\n')],
  ])('a stall %s is retried', async (_, answer) => {
    expect(await outcomeOf(answer, ['--otlp.timeout=200ms'])).toEqual({
      kind: 'retry',
      problem: 'no reply within 200 ms',
    });
  });

  test('a reset is retried on a new connection', async () => {
    const receiver = await startReceiver((response, { socket }) =>
      receiver.requests.length === 1 ? socket.resetAndDestroy() : response.end(),
    );
    const send = sender(receiver.url);
    expect([(await send()).kind, (await send()).kind]).toEqual(['retry', 'accepted']);
  });
});

describe('TLS', () => {
  const authority = createAuthority();
  const trusting = () => [`--otlp.tls.ca-file=${tempFile(authority.cert)}`];

  test('a client certificate is presented, and a renewed one after it', async () => {
    const names: unknown[] = [];
    const answer: Answer = (response, { socket }) => {
      names.push((socket as TLSSocket).getPeerCertificate().subject.CN);
      response.end();
    };
    const { url } = await startReceiver(answer, { ...authority.server(), ca: authority.cert, requestCert: true });
    expect((await sender(url, trusting())()).kind).toBe('retry');

    const [first, renewed] = [
      authority.client({ commonName: 'first' }),
      authority.client({ commonName: 'the renewed' }),
    ];
    const [certFile, keyFile] = [tempFile(first.cert), tempFile(first.key)];
    const send = sender(url, [], {
      OTEL_EXPORTER_OTLP_CERTIFICATE: tempFile(authority.cert),
      OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: certFile,
      OTEL_EXPORTER_OTLP_CLIENT_KEY: keyFile,
    });
    await send();
    writeFileSync(certFile, renewed.cert);
    await send();
    writeFileSync(keyFile, `${renewed.key}\n`);
    await send();
    expect(names).toEqual(['first', 'first', 'the renewed']);
  });

  test.each([
    ['of another authority', createAuthority().server(), /unable to verify/],
    ['for another name', authority.server({ altNames: ['example.com'] }), /does not match/],
    ['that has expired', authority.server({ isExpired: true }), /expired/],
  ])('a certificate %s gets no data, which is kept', async (_, pair, problem) => {
    const { url, requests } = await startReceiver(undefined, pair);
    expect(await sender(url, trusting())()).toEqual({ kind: 'retry', problem: expect.stringMatching(problem) });
    expect(requests).toEqual([]);
  });

  test('a stalled handshake is retried', async () => {
    const port = await listenForTest(createTcpServer());
    expect((await sender(`https://127.0.0.1:${port}`, ['--otlp.timeout=200ms'])()).kind).toBe('retry');
  });

  /** It tunnels to that one port of loopback, whatever it is asked. */
  async function startProxy(targetPort: number) {
    const tunnels: IncomingMessage[] = [];
    const server = createServer().on('connect', (request: IncomingMessage, socket) => {
      tunnels.push(request);
      const target = connect(targetPort, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      socket.on('error', () => target.destroy()).pipe(target);
      target.on('error', () => socket.destroy()).pipe(socket);
    });
    return { tunnels, url: `http://me:secret@127.0.0.1:${await listenForTest(server)}` };
  }

  test('a proxy tunnels it, unless NO_PROXY says otherwise', async () => {
    const receiver = await startReceiver(undefined, authority.server());
    const proxy = await startProxy(receiver.port);
    expect(await sender(receiver.url, trusting(), { HTTPS_PROXY: proxy.url, NO_PROXY: '127.0.0.1' })()).toEqual(
      ACCEPTED,
    );
    expect(proxy.tunnels).toEqual([]);

    expect(await sender(receiver.url, trusting(), { HTTPS_PROXY: proxy.url })()).toEqual(ACCEPTED);
    expect(proxy.tunnels.map(({ url, headers }) => [url, headers['proxy-authorization']])).toEqual([
      [`127.0.0.1:${receiver.port}`, `Basic ${btoa('me:secret')}`],
    ]);
    expect(receiver.requests[1]?.headers).not.toHaveProperty('proxy-authorization');
    expect((await sender(receiver.url, [], { HTTPS_PROXY: proxy.url })()).problem).toMatch(/unable to verify/);
  });
});

test('plain HTTP is forwarded by a proxy, and kept where the proxy wants a password', async () => {
  const receiver = await startReceiver();
  const proxy = await startReceiver((response) => response.writeHead(proxy.requests.length === 1 ? 407 : 200).end());
  const send = sender(`${receiver.url}/in`, [], { http_proxy: proxy.url });
  expect([(await send()).kind, (await send()).kind]).toEqual(['retry', 'accepted']);
  expect(proxy.requests[1]?.path).toBe(`${receiver.url}/in`);
});
