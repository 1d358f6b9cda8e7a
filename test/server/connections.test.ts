import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineCollector } from '../../src/metrics/collector.js';
import { gauge } from '../../src/metrics/metric.js';
import {
  MAX_CONNECTIONS,
  MAX_PIPELINED_REQUESTS,
  MAX_UNSENT_BYTES,
  SLOW_READER_MILLIS,
  TIMEOUT_MILLIS,
} from '../../src/server/connections.js';
import { textReply, type Route } from '../../src/server/route.js';
import { MAX_HEADER_BYTES } from '../../src/server/web-server.js';
import { seriesIn } from '../support/exposition.js';
import { heldWork, rawClient, rawRequest, startWebServer, testCollector } from '../support/web.js';

const LAST = 'connection: close\r\n';

/** More than half the limit, even after the kernel has taken some megabytes. */
const LARGE_BYTES = MAX_UNSENT_BYTES * 0.9;
const large: Route = () => ({ status: 200, headers: {}, body: Buffer.alloc(LARGE_BYTES) });

async function slowReader(port: number) {
  const client = await rawClient(port, rawRequest('/large', LAST));
  await once(client.socket, 'readable');
  return client;
}

const stopClock = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
afterEach(() => void vi.useRealTimers());

describe('time-outs', () => {
  it.each(['', 'GET /metrics HTTP/1.1\r\nhost:'])('answer 408 to a client that sends only %j', async (text) => {
    stopClock();
    const { port, get } = await startWebServer();
    const client = await rawClient(port, text);
    expect((await get('/metrics')).status).toBe(200);
    vi.advanceTimersByTime(TIMEOUT_MILLIS.opening);
    expect(await client.received()).toMatch(/^HTTP\/1.1 408 /);
  });

  it('keep a connection between scrapes, and close it once it is no longer used', async () => {
    stopClock();
    const { port, get } = await startWebServer();
    const { socket, received } = await rawClient(port);
    const all = received();
    for (const idleMillis of [120_000, TIMEOUT_MILLIS.idle]) {
      socket.write(rawRequest('/-/healthy'));
      await once(socket, 'data');
      await get('/-/ready');
      vi.advanceTimersByTime(idleMillis);
    }
    expect((await all).match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 200', 'HTTP/1.1 200']);
  });

  it('end a reply that is not read', async () => {
    stopClock();
    const { port } = await startWebServer([], { routes: { '/large': large } });
    const client = await slowReader(port);
    vi.advanceTimersByTime(TIMEOUT_MILLIS.sending);
    expect((await client.received()).length).toBeLessThan(LARGE_BYTES);
  });
});

describe('a client that closes its own side', () => {
  it('gets the reply to each request that it has sent', async () => {
    const work = heldWork();
    const { port, get } = await startWebServer([], { collectors: [testCollector('slow', work.wait)] });
    const client = await rawClient(port);
    client.socket.end(rawRequest('/metrics', `x: ${'x'.repeat(3000)}\r\n`) + rawRequest('/-/healthy'));
    await work.begun;
    await get('/-/ready');
    work.release();
    expect(await client.received()).toMatch(/^HTTP\/1.1 200 .*\ntest_slow 1\n.*HTTP\/1.1 200 .*Healthy\n$/s);
  });

  it.each([
    ['', /^$/],
    ['GET /metrics HTTP/1.1\r\nhost:', /^HTTP\/1.1 400 /],
  ])('after only %j is closed without waiting for a time-out', async (text, reply) => {
    stopClock();
    const client = await rawClient((await startWebServer()).port);
    client.socket.end(text);
    expect(await client.received()).toMatch(reply);
  });
});

describe('limits', () => {
  it.each([
    [431, rawRequest('/metrics', `x: ${'x'.repeat(MAX_HEADER_BYTES)}\r\n`)],
    [400, 'not HTTP\r\n\r\n'],
    [405, 'POST /metrics HTTP/1.1\r\nhost: test\r\ncontent-length: 1000000000\r\n\r\n'],
  ])('answer %i and close', async (status, text) => {
    const { port, get } = await startWebServer();
    expect(await (await rawClient(port, text)).received()).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
    expect((await get('/metrics')).status).toBe(200);
  });

  it('take headers of nearly the full size', async () => {
    const { get } = await startWebServer();
    expect((await get('/metrics', { headers: { x: 'x'.repeat(MAX_HEADER_BYTES - 200) } })).status).toBe(200);
  });

  it('answer a short pipeline in order', async () => {
    const { port } = await startWebServer([], {
      routes: { '/n': ({ query }) => textReply(200, `#${query.get('n')}`) },
    });
    const numbers = Array.from({ length: MAX_PIPELINED_REQUESTS }, (_, index) => index + 1);
    const text = numbers.map((n) => rawRequest(`/n?n=${n}`, n === numbers.length ? LAST : '')).join('');
    expect((await (await rawClient(port, text)).received()).match(/#\d+/g)).toEqual(numbers.map((n) => `#${n}`));
  });

  it('answer a long pipeline with 429, after work for one request, and parse no further', async () => {
    const route = vi.fn(() =>
      heldWork()
        .wait()
        .then(() => textReply(200, '')),
    );
    const { port, get } = await startWebServer([], { routes: { '/work': route } });
    const parsed = vi.fn();
    subscribe('http.server.request.start', parsed);
    onTestFinished(() => void unsubscribe('http.server.request.start', parsed));
    const client = await rawClient(port, rawRequest('/work').repeat(500));
    expect(await client.received()).toMatch(/^HTTP\/1.1 429 /);
    expect(route).toHaveBeenCalledTimes(1);
    expect(parsed.mock.calls.length).toBeLessThan(MAX_PIPELINED_REQUESTS + 50);
    expect((await get('/metrics')).status).toBe(200);
  });

  it('answer 503 where a large reply has no room, rather than cut another short', async () => {
    stopClock();
    const { port, get } = await startWebServer([], { routes: { '/large': large } });
    const reader = await slowReader(port);
    expect(await get('/large')).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
    expect((await get('/metrics')).status).toBe(200);
    expect((await reader.received()).length).toBeGreaterThan(LARGE_BYTES);
    expect((await get('/large')).status).toBe(200);
  });

  it('count a scrape that had no room as a 503', async () => {
    stopClock();
    const metric = gauge('test_long', 'A long line.', ['text']);
    const long = defineCollector({
      name: 'long',
      summary: 'long',
      metrics: [metric],
      collect: (_host, out) => out.add(metric, 1, 'x'.repeat(MAX_UNSENT_BYTES * 0.2)),
    });
    const { port, get } = await startWebServer([], { collectors: [long], routes: { '/large': large } });
    await slowReader(port);
    expect((await get('/metrics')).status).toBe(503);
    expect(seriesIn((await get('/metrics?exclude[]=long')).text)).toMatchObject({
      'promhttp_metric_handler_requests_total{code="200"}': 0,
      'promhttp_metric_handler_requests_total{code="503"}': 1,
    });
  });

  it('drop a slow reader only when another reply needs its room', async () => {
    stopClock();
    const { port, get } = await startWebServer([], { routes: { '/large': large } });
    const spared = await slowReader(port);
    vi.advanceTimersByTime(SLOW_READER_MILLIS);
    await get('/metrics');
    expect((await spared.received()).length).toBeGreaterThan(LARGE_BYTES);
    const dropped = await slowReader(port);
    vi.advanceTimersByTime(SLOW_READER_MILLIS);
    expect((await get('/large')).status).toBe(200);
    expect((await dropped.received()).length).toBeLessThan(LARGE_BYTES);
  });

  it('count a reply once, however many are reading it', async () => {
    const body = Buffer.alloc(LARGE_BYTES);
    const { port } = await startWebServer([], { routes: { '/large': () => ({ status: 200, headers: {}, body }) } });
    for (const reader of [await slowReader(port), await slowReader(port)]) {
      expect((await reader.received()).length).toBeGreaterThan(LARGE_BYTES);
    }
  });

  it('make room for a scrape among silent connections, but not at the cost of one under way', async () => {
    const work = heldWork();
    const collectors = [testCollector('slow', work.wait)];
    const { port, get } = await startWebServer(['--collector.timeout=1h'], { collectors });
    const underWay = get('/metrics');
    await work.begun;
    const oldest = await rawClient(port);
    for (let count = 2; count < MAX_CONNECTIONS; count++) await rawClient(port);
    expect((await get('/-/healthy')).status).toBe(200);
    expect(await oldest.received()).toMatch(/^HTTP\/1.1 503 /);
    work.release();
    expect((await underWay).text).toContain('test_slow 1');
  });

  it('serve 40 of 200 scrapers from one collection, and tell the rest to come back', async () => {
    const work = heldWork();
    const collect = vi.fn(work.wait);
    const { get } = await startWebServer(['--collector.timeout=1h'], { collectors: [testCollector('slow', collect)] });
    const statuses: unknown[] = [];
    const scrapes = Array.from({ length: 200 }, () => get('/metrics').then(({ status }) => statuses.push(status)));
    await vi.waitUntil(() => statuses.length === 160, 20_000);
    expect((await get('/-/healthy')).status).toBe(200);
    work.release();
    await Promise.all(scrapes);
    expect(statuses).toEqual([...Array(160).fill(503), ...Array(40).fill(200)]);
    expect(collect).toHaveBeenCalledTimes(1);
  });
});
