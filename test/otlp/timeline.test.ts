import { ValueType } from '@opentelemetry/api';
import { AggregationTemporality } from '@opentelemetry/sdk-metrics';
import { expect, test } from 'vitest';
import type { NumberStream, Stream } from '../../src/otlp/names/stream.js';
import { Timeline, type Temporality } from '../../src/otlp/timeline.js';

const ORIGINS = { boot: 1000, agentStart: 5000, unknown: undefined };
const DESCRIPTION = { name: 'm', unit: '', description: '', origin: 'boot' } as const;

function stream(value: number | undefined, more: Partial<NumberStream> = {}): Stream {
  const points = value === undefined ? [] : [{ attributes: {}, value }];
  return { ...DESCRIPTION, kind: 'counter', isInteger: true, points, ...more };
}

/** `[start in seconds, value]` of each reading. They are taken at 10 s, 20 s and so on. */
function run(temporality: Temporality, streams: Stream[]) {
  const timeline = new Timeline(temporality, ORIGINS);
  return streams.map((one, index) => {
    const point = timeline.advance([one], (index + 1) * 10_000)[0]?.dataPoints[0];
    return point && [point.startTime[0], point.value];
  });
}

const WRAP_THEN_GAP = [4294967280, 4294967290, 5, 9, undefined, 50, 51].map((value) => stream(value));

test('a counter starts at boot, and anew when it falls or comes back', () => {
  const expected = [[1, 4294967280], [1, 4294967290], [20, 5], [20, 9], undefined, [60, 50], [60, 51]];
  expect(run('cumulative', WRAP_THEN_GAP)).toEqual(expected);
});

test('increases begin with the second reading, and are never negative or huge', () => {
  expect(run('delta', WRAP_THEN_GAP)).toEqual([undefined, [10, 10], [20, 5], [30, 4], undefined, undefined, [60, 1]]);
});

test("the agent's counters start with it, and other people's when they are first seen", () => {
  expect(run('cumulative', [stream(3, { origin: 'agentStart' })])).toEqual([[5, 3]]);
  expect(run('cumulative', [stream(3, { origin: 'unknown' })])).toEqual([[10, 3]]);
});

test('a level stays cumulative under delta', () => {
  const [metric] = new Timeline('delta', ORIGINS).advance([stream(3, { kind: 'level' })], 10_000);
  expect(metric).toMatchObject({ aggregationTemporality: AggregationTemporality.CUMULATIVE, isMonotonic: false });
});

test('a huge value is a double, not a wrapped integer', () => {
  const metrics = new Timeline('cumulative', ORIGINS).advance([stream(7), stream(2 ** 64, { name: 'huge' })], 10_000);
  expect(metrics.map(({ descriptor }) => descriptor.valueType)).toEqual([ValueType.INT, ValueType.DOUBLE]);
});

test('when the clock is set back to before its start, a counter starts anew once', () => {
  const timeline = new Timeline('cumulative', { ...ORIGINS, boot: 90_000 });
  const start = (seconds: number) => timeline.advance([stream(1)], seconds * 1000)[0]?.dataPoints[0]?.startTime[0];
  expect([100, 20, 30, 40].map(start)).toEqual([90, 20, 20, 20]);
});

test.each<[Temporality, number, number[] | undefined]>([
  ['cumulative', 60, [1, 12]],
  ['delta', 60, [10, 7]],
  ['cumulative', 61, [90, 12]],
  ['delta', 61, undefined],
])('a %s counter whose collector fails %d times goes on with %j', (temporality, failures, expected) => {
  const timeline = new Timeline(temporality, ORIGINS);
  timeline.advance([stream(5)], 10_000);
  for (let count = 1; count <= failures; count++) timeline.advance([stream(undefined)], 10_000 + count * 1000, true);
  const point = timeline.advance([stream(12)], 90_000)[0]?.dataPoints[0];
  expect(point && [point.startTime[0], point.value]).toEqual(expected);
});

test('histograms are subtracted bucket by bucket', () => {
  const value = (low: number, high: number, sum: number) => ({
    count: low + high,
    sum,
    buckets: { boundaries: [1], counts: [low, high] },
  });
  const streams = [value(1, 1, 5), value(3, 2, 9), value(9, 0, 4)].map((one): Stream => {
    return { ...DESCRIPTION, kind: 'histogram', points: [{ attributes: {}, value: one }] };
  });
  expect(run('delta', streams)).toEqual([undefined, [10, value(2, 1, 4)], [20, value(9, 0, 4)]]);
});
