import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { textReply } from '../../src/server/route.js';
import { systemdSockets } from '../../src/server/systemd-sockets.js';
import { only } from '../support/collect.js';
import { seriesIn } from '../support/exposition.js';
import {
  ask,
  createWebServer,
  heldWork,
  rawClient,
  rawRequest,
  startWebServer,
  testCollector,
} from '../support/web.js';

describe('routes', () => {
  it('serves metrics, the health checks and the routes that it is given', async () => {
    const { get } = await startWebServer([], {
      routes: { '/echo': ({ query }) => textReply(200, `${query.get('x')}`) },
    });
    expect(seriesIn((await get('/metrics')).text)).toMatchObject({ test_a: 1, test_b: 1 });
    expect(await get('/-/healthy')).toMatchObject({ status: 200, text: 'Healthy\n' });
    expect(await get('/-/ready')).toMatchObject({ status: 200, text: 'Ready\n' });
    expect((await get('/echo?x=a%20b')).text).toBe('a b\n');
  });

  it('moves the metrics to the telemetry path, which cannot be that of a health check', async () => {
    const { get } = await startWebServer(['--web.telemetry-path=/m']);
    expect([(await get('/m')).status, (await get('/metrics')).status]).toEqual([200, 404]);
    expect(() => createWebServer(['--web.telemetry-path=/-/healthy'])).toThrow('taken by the health checks');
  });

  it('answers HEAD with the headers of GET', async () => {
    const { get } = await startWebServer();
    expect(await get('/-/healthy', { method: 'HEAD' })).toMatchObject({ text: '', headers: { 'content-length': '8' } });
  });

  it.each(['POST', 'PUT', 'DELETE'])('refuses %s', async (method) => {
    const { get } = await startWebServer();
    expect(await get('/metrics', { method })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
  });

  it('logs why a route failed, and does not tell the client', async () => {
    const { get, logs } = await startWebServer([], {
      routes: { '/bad': () => Promise.reject(new Error('the cause')) },
    });
    expect(await get('/bad')).toMatchObject({ status: 500, text: expect.not.stringContaining('the cause') });
    expect(logs.join('')).toContain('the cause');
  });

  it('outlives a reply that cannot be sent', async () => {
    const { get } = await startWebServer([], { routes: { '/bad': () => textReply(200, '', { x: 'a\nb' }) } });
    await expect(get('/bad')).rejects.toThrow('socket hang up');
    expect((await get('/metrics')).status).toBe(200);
  });
});

describe('negotiation', () => {
  it.each([
    ['gzip', true],
    ['br, GZIP;q=0.5', true],
    ['*', true],
    ['gzip;q=0, *', false],
    ['identity', false],
  ])('compresses for Accept-Encoding %s: %s', async (encoding, isCompressed) => {
    const { get } = await startWebServer();
    const { headers, bytes } = await get('/metrics', { headers: { 'accept-encoding': encoding } });
    expect(headers['content-encoding']).toBe(isCompressed ? 'gzip' : undefined);
    expect((isCompressed ? gunzipSync(bytes) : bytes).toString()).toContain('\ntest_a 1\n');
  });

  it.each([
    ['*/*', 'text/plain'],
    ['application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5', 'application/openmetrics-text'],
    ['application/openmetrics-text;q=0.2,text/plain;q=0.5', 'text/plain'],
    ['application/vnd.google.protobuf', 'text/plain'],
  ])('answers Accept %s with %s', async (accept, type) => {
    const { get } = await startWebServer();
    const { headers, text } = await get('/metrics', { headers: { accept } });
    expect(headers['content-type']?.split(';')[0]).toBe(type);
    expect(text.endsWith('# EOF\n')).toBe(type !== 'text/plain');
  });
});

describe('a scrape', () => {
  it.each([
    ['collect[]=a', ['test_a']],
    ['collect%5B%5D=b&collect%5B%5D=a&collect[]=a', ['test_a', 'test_b']],
    ['collect[]=a&collect[]=systemd', ['test_a']],
    ['exclude[]=a', ['test_b']],
    ['exclude[]=unknown', ['test_a', 'test_b']],
    ['exclude[]=a&exclude[]=b', []],
  ])('with %s gives %j', async (query, names) => {
    const { get } = await startWebServer([], { lackingCollectors: ['systemd'] });
    const { status, text } = await get(`/metrics?${query}`);
    expect([status, Object.keys(only(seriesIn(text), /^test_/))]).toEqual([200, names]);
  });

  it.each([
    ['collect[]=a&exclude[]=b', 'cannot be used together'],
    ['collect[]=a&collect[]=systemd', '"systemd" is unknown or switched off'],
  ])('with %s is a bad request', async (query, message) => {
    const { get } = await startWebServer();
    expect(await get(`/metrics?${query}`)).toMatchObject({ status: 400, text: expect.stringContaining(message) });
  });

  it("does not wait for a collector beyond Prometheus's time-out", async () => {
    const collectors = [testCollector('stuck', heldWork().wait)];
    const { get } = await startWebServer(['--collector.timeout=1h'], { collectors });
    const { text } = await get('/metrics', { headers: { 'x-prometheus-scrape-timeout-seconds': '0.05' } });
    expect(seriesIn(text)['node_scrape_collector_success{collector="stuck"}']).toBe(0);
  });

  it('gets its own format and collectors while others are under way', async () => {
    const work = heldWork();
    const collectors = [testCollector('slow', work.wait), testCollector('b')];
    const { get } = await startWebServer([], { collectors });
    const openMetrics = { headers: { accept: 'application/openmetrics-text' } };
    const scrapes = [get('/metrics'), get('/metrics'), get('/metrics', openMetrics), get('/metrics?collect[]=slow')];
    await get('/-/ready');
    work.release();
    const seen = (await Promise.all(scrapes)).map(({ text }) => [text.includes('test_b'), text.includes('# EOF')]);
    expect(seen).toEqual([
      [true, false],
      [true, false],
      [true, true],
      [false, false],
    ]);
  });

  it('is refused past --web.max-requests, and counted as promhttp counts', async () => {
    const work = heldWork();
    const { get } = await startWebServer(['--web.max-requests=1'], { collectors: [testCollector('slow', work.wait)] });
    const first = get('/metrics');
    await work.begun;
    expect(await get('/metrics')).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
    work.release();
    await first;
    expect(only(seriesIn((await get('/metrics')).text), /^promhttp_/)).toEqual({
      'promhttp_metric_handler_errors_total{cause="encoding"}': 0,
      'promhttp_metric_handler_errors_total{cause="gathering"}': 0,
      promhttp_metric_handler_requests_in_flight: 1,
      'promhttp_metric_handler_requests_total{code="200"}': 1,
      'promhttp_metric_handler_requests_total{code="500"}': 0,
      'promhttp_metric_handler_requests_total{code="503"}': 1,
    });
  });

  it("has the agent's own metrics unless they are disabled", async () => {
    const [usual, disabled] = [await startWebServer(), await startWebServer(['--web.disable-exporter-metrics'])];
    expect((await usual.get('/metrics')).text).toMatch(/^process_cpu_seconds_total /m);
    expect((await disabled.get('/metrics')).text).not.toMatch(/^(process|promhttp)_/m);
  });
});

describe('listening', () => {
  it('serves on every address', async () => {
    const { ports } = await startWebServer(['--web.listen-address', '127.0.0.1:0']);
    const replies = await Promise.all(ports.map((port) => ask({ port, path: '/metrics' })));
    expect(replies.map(({ status }) => status)).toEqual([200, 200]);
  });

  it('names a busy port', async () => {
    const { port } = await startWebServer();
    await expect(startWebServer([`--web.listen-address=127.0.0.1:${port}`])).rejects.toThrow(
      `cannot listen on 127.0.0.1:${port}: address already in use`,
    );
  });

  it('is off for an empty address, unless systemd has the sockets', () => {
    expect(createWebServer(['--web.listen-address=']).server.isEnabled).toBe(false);
    expect(createWebServer(['--web.listen-address=', '--web.systemd-socket']).server.isEnabled).toBe(true);
  });

  it("takes systemd's sockets only where they are meant for this process", () => {
    expect(systemdSockets({ LISTEN_PID: '7', LISTEN_FDS: '2' }, 7)).toEqual([{ fd: 3 }, { fd: 4 }]);
    for (const environment of [{}, { LISTEN_PID: '8', LISTEN_FDS: '1' }, { LISTEN_PID: '7', LISTEN_FDS: '0' }]) {
      expect(() => systemdSockets(environment, 7)).toThrow(UsageError);
    }
  });
});

describe('stopping', () => {
  it('closes idle connections, and finishes the scrape under way', async () => {
    const work = heldWork();
    const { server, port } = await startWebServer([], { collectors: [testCollector('slow', work.wait)] });
    const idle = await rawClient(port);
    const scraping = await rawClient(port, rawRequest('/metrics'));
    await work.begun;
    const closed = server.close();
    work.release();
    expect(await idle.received()).toBe('');
    expect(await scraping.received()).toMatch(/^HTTP\/1.1 200 .*connection: close.*\ntest_slow 1\n/s);
    await closed;
  });

  it('does not wait for a request that never ends', async () => {
    const work = heldWork();
    const routes = { '/stuck': () => work.wait().then(() => textReply(200, '')) };
    const { server, port } = await startWebServer([], { routes });
    const client = await rawClient(port, rawRequest('/stuck'));
    await work.begun;
    await server.close();
    expect(await client.received()).toBe('');
  });
});
