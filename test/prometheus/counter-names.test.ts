import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { counter, gauge } from '../../src/metrics/metric.js';
import { Exposition } from '../../src/prometheus/exposition.js';
import { GzipExposition } from '../../src/prometheus/gzip-exposition.js';

const samples = [{ labels: {}, value: 1 }];
const total = { metric: counter('jobs_total', 'Jobs done.'), samples };
const namesake = { metric: gauge('jobs', 'Jobs waiting.'), samples };

function typesIn(rendered: string | Buffer) {
  return (typeof rendered === 'string' ? rendered : gunzipSync(rendered).toString()).match(/(?<=^# TYPE ).*/gm)?.sort();
}

test.each([Exposition, GzipExposition])('OpenMetrics has each family name once (%#)', (Writer) => {
  const writer = new Writer('openmetrics');
  expect(typesIn(writer.render([total]))).toEqual(['jobs counter']);
  for (let round = 0; round < 3; round++) {
    expect(typesIn(writer.render([total, namesake]))).toEqual(['jobs gauge', 'jobs_total unknown']);
  }
  expect(typesIn(writer.render([total]))).toEqual(['jobs counter']);
  expect(typesIn(new Writer('text').render([total, namesake]))).toEqual(['jobs gauge', 'jobs_total counter']);
});
