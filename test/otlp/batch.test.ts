import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { toBatches } from '../../src/otlp/batch.js';
import { Timeline } from '../../src/otlp/timeline.js';
import { pointsIn } from '../support/otlp.js';

test('a huge reading of several resources becomes requests within the limit, with each point once and in order', () => {
  const ids = Array.from({ length: 7000 }, (_, id) => id);
  const resources = ['a', 'b', 'c'].map((host) => {
    const points = ids.map((value) => ({ attributes: {}, value }));
    const stream = {
      name: 'm',
      unit: '',
      description: '',
      origin: 'boot',
      kind: 'gauge',
      isInteger: true,
      points,
    } as const;
    const metrics = new Timeline('cumulative', { boot: 0, agentStart: 0, unknown: 0 }).advance([stream], 1000);
    return { resource: { attributes: { host } }, scopeMetrics: [{ scope: { name: '' }, metrics }] };
  });
  const batches = toBatches(resources, 'http/json', 300_000);
  const bodies = batches.map(({ gzipped }) => gunzipSync(gzipped).toString());
  expect(Math.max(...bodies.map(({ length }) => length))).toBeLessThanOrEqual(300_000);
  expect(batches.map(({ pointCount }) => pointCount)).toEqual(bodies.map((body) => pointsIn(body).length));
  expect(bodies.flatMap(pointsIn).map(({ resource, value }) => `${resource.host}${value}`)).toEqual(
    ['a', 'b', 'c'].flatMap((host) => ids.map((id) => `${host}${id}`)),
  );
});
