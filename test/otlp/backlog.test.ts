// A backlog of twenty readings, and a receiver that is up but unwell.
import { writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { toBatches } from '../../src/otlp/batch.js';
import { Delivery } from '../../src/otlp/delivery.js';
import { probeReading } from '../../src/otlp/probe.js';
import { Queue } from '../../src/otlp/queue.js';
import { Timeline } from '../../src/otlp/timeline.js';
import { Connection } from '../../src/otlp/transport/connection.js';
import { tempFile } from '../support/fake-host.js';
import { fail, protobufField, startGrpcReceiver, succeed } from '../support/grpc.js';
import { startReceiver } from '../support/otlp.js';
import { eventually } from '../support/processes.js';
import { configFor, recordingLogger } from './support.js';

const [READINGS, POINTS] = [20, 8];
const ALL = Array.from(
  { length: READINGS * POINTS },
  (_, index) => `<${Math.floor(index / POINTS)}.${index % POINTS}>`,
);

/** What a receiver says, in each protocol's terms. Undefined accepts the request. */
type Verdict = { http: number; grpc: number; message?: string } | { page: string } | { rejected: number } | undefined;
type Judge = (request: { points: string[]; token: unknown }) => Verdict;

function reading(number: number) {
  const points = ALL.slice(number * POINTS, (number + 1) * POINTS).map((id) => ({ attributes: { id }, value: 1 }));
  const stream = {
    name: 'm',
    unit: '',
    description: '',
    origin: 'unknown',
    kind: 'gauge',
    isInteger: true,
    points,
  } as const;
  const metrics = new Timeline('cumulative', { boot: 0, agentStart: 0, unknown: 0 }).advance([stream], 1000);
  return { resource: { attributes: { host: 'web1' } }, scopeMetrics: [{ scope: { name: '' }, metrics }] };
}

describe.each(['http/protobuf', 'http/json', 'grpc'] as const)('over %s', (protocol) => {
  const encoding = protocol === 'grpc' ? 'http/protobuf' : protocol;
  const partial = (count: number) =>
    encoding === 'http/json'
      ? JSON.stringify({ partialSuccess: { errorMessage: 'x'.repeat(100_000), rejectedDataPoints: String(count) } })
      : protobufField(1, Buffer.of(8, count), protobufField(2, 'x'.repeat(100_000)));

  async function startBacklog(firstJudge: Judge, args: string[] = []) {
    const receiver = { judge: firstJudge, taken: [] as string[], requests: 0 };
    const decide = (body: Buffer, token: unknown) => {
      const points = [...(body.toString('latin1').match(/<\d+\.\d>/g) ?? [])];
      expect(body.toString('latin1')).toContain('web1');
      const verdict = receiver.judge({ points, token });
      receiver.requests++;
      if (verdict === undefined) receiver.taken.push(...points);
      return verdict;
    };
    const { url } = await (protocol === 'grpc'
      ? startGrpcReceiver((call) => {
          const verdict = decide(call.body, call.headers.token);
          if (verdict === undefined || 'rejected' in verdict)
            return succeed(call, verdict && Buffer.from(partial(verdict.rejected)));
          if ('grpc' in verdict) return fail(call, verdict.grpc, verdict.message);
          call.stream.respond({ ':status': 200, 'content-type': 'text/html' });
          return call.stream.end(verdict.page);
        })
      : startReceiver((response, { body, headers }) => {
          const verdict = decide(body, headers.token);
          if (verdict === undefined) response.end();
          else if ('http' in verdict) response.writeHead(verdict.http).end(verdict.message);
          else if ('page' in verdict) response.writeHead(200, { 'content-type': 'text/html' }).end(verdict.page);
          else response.writeHead(200, { 'content-type': headers['content-type'] }).end(partial(verdict.rejected));
        }));
    const connection = new Connection(configFor(url, [`--otlp.protocol=${protocol}`, ...args]).connection);
    const { logger, logs } = recordingLogger();
    const queue = new Queue({ maxMemoryBytes: Infinity, logger });
    const probe = () => toBatches([probeReading({ host: 'web1' })], encoding, Infinity)[0]!;
    const delivery = new Delivery({
      queue,
      send: (batch) => connection.send(batch),
      probe,
      maxBackoffMillis: 4,
      logger,
    });
    onTestFinished(() => {
      delivery.stop();
      connection.close();
    });
    for (let number = 0; number < READINGS; number++)
      await delivery.add(toBatches([reading(number)], encoding, Infinity)[0]!);
    return {
      receiver,
      delivery,
      logs,
      /** Many more than the backlog has. */
      manyRequests: () => eventually('many requests', () => receiver.requests > 4 * READINGS, 20_000),
      drained: () => eventually('the queue to empty', () => queue.memoryBytes === 0, 20_000),
    };
  }

  test.each([
    { http: 500, grpc: 13 },
    { http: 521, grpc: 2 },
    { http: 400, grpc: 3 },
    { http: 413, grpc: 8, message: 'grpc: received message larger than max' },
  ])('a receiver that answers everything with %j costs three requests at most', async (verdict) => {
    const { receiver, delivery, manyRequests, drained } = await startBacklog(() => verdict);
    await manyRequests();
    receiver.judge = () => undefined;
    await drained();
    expect(delivery.rejectedPoints).toBeLessThanOrEqual(3 * POINTS);
    expect(receiver.taken).toEqual(ALL.slice(delivery.rejectedPoints));
  });

  test('an expired token costs nothing, and all arrives once the headers file is renewed', async () => {
    const path = tempFile('Token: expired');
    const judge: Judge = ({ token }) => (token === 'renewed' ? undefined : { http: 401, grpc: 16 });
    const { receiver, manyRequests, drained } = await startBacklog(judge, [`--otlp.headers-file=${path}`]);
    await manyRequests();
    writeFileSync(path, 'Token: renewed\n');
    await drained();
    expect(receiver.taken).toEqual(ALL);
  });

  test.each([/^<5\./, /^<\d\./])('bad requests with %s never block the others', async (bad) => {
    const judge: Judge = ({ points }) => (points.some((id) => bad.test(id)) ? { http: 400, grpc: 3 } : undefined);
    const { receiver, delivery, drained } = await startBacklog(judge);
    await drained();
    expect(receiver.taken).toEqual(ALL.filter((id) => !bad.test(id)));
    expect(delivery.rejectedPoints).toBe(ALL.length - receiver.taken.length);
  });

  test('a request that is too large is split, and an outage between its parts repeats none', async () => {
    let requests = 0;
    const { receiver, delivery, drained } = await startBacklog(({ points }) => {
      if (++requests % 7 === 0) return { http: 503, grpc: 14 };
      return points.length > 3 ? { http: 413, grpc: 8, message: 'received message larger than max' } : undefined;
    });
    await drained();
    expect([receiver.taken, delivery.sentPoints]).toEqual([ALL, ALL.length]);
  });

  test('a login page is no delivery, and the log quotes it', async () => {
    const { receiver, delivery, logs, manyRequests, drained } = await startBacklog(() => ({
      page: '\n<html><title>Sign in</title>',
    }));
    await manyRequests();
    expect([delivery.sentPoints, delivery.rejectedPoints]).toEqual([0, 0]);
    expect(logs.join()).toMatch(/text\/html.*<title>Sign in/);
    receiver.judge = () => undefined;
    await drained();
    expect(receiver.taken).toEqual(ALL);
  });

  test('the rejected points in a reply over 64 KiB are counted', async () => {
    const { delivery, drained } = await startBacklog(() => ({ rejected: 3 }));
    await drained();
    expect([delivery.rejectedPoints, delivery.sentPoints]).toEqual([3 * READINGS, (POINTS - 3) * READINGS]);
  });

  test('for points that are too old, the log says what to set', async () => {
    const { logs, drained } = await startBacklog(() => ({ http: 400, grpc: 3, message: 'too old sample' }));
    await drained();
    expect(logs).toEqual([expect.stringMatching(/too old sample.*out_of_order_time_window/)]);
  });
});
