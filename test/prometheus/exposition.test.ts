import fc from 'fast-check';
import { Counter, Gauge, Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { counter, gauge, untyped, type Metric } from '../../src/metrics/metric.js';
import { Sink } from '../../src/metrics/sink.js';
import { expositionChunks, renderExposition } from '../../src/prometheus/exposition.js';

const metrics = [
  gauge('size_bytes', 'Back\\slash and\nline break.', ['device']),
  counter('reads_total', 'Reads.', ['device']),
  gauge('level', 'Level.', ['device']),
];
const label = fc.constantFrom('sda', 'sdb', '', 'a"b', 'a\\b', 'a\nb', 'é😀', '} 1');
const amount = fc.oneof(
  fc.constantFrom(0, 1, 2 ** 64, 1e21, 1e-7),
  fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
);
const samples = fc.uniqueArray(fc.tuple(label, amount), { selector: ([device]) => device, maxLength: 4 });
// Often the same samples as before, which is when the kept text is used.
const steadyOrNot = fc.oneof(fc.constant<[string, number][]>([['sda', 1]]), samples);
const histories = fc.array(fc.tuple(steadyOrNot, steadyOrNot, steadyOrNot), { minLength: 1, maxLength: 8 });

function replay(history: [string, number][][][]) {
  const sink = new Sink(metrics);
  return history.map((collection) => {
    metrics.forEach((metric, index) =>
      collection[index]!.forEach(([device, value]) => sink.add(metric, value, device)),
    );
    return sink.finish().families;
  });
}

test.each([
  ['text', Registry.PROMETHEUS_CONTENT_TYPE],
  ['openmetrics', Registry.OPENMETRICS_CONTENT_TYPE],
] as const)('%s is byte for byte what prom-client renders, scrape after scrape', async (format, contentType) => {
  await fc.assert(
    fc.asyncProperty(histories, async (history) => {
      for (const families of replay(history).filter(({ length }) => length > 0)) {
        const registry = new Registry();
        registry.setContentType(contentType as typeof Registry.PROMETHEUS_CONTENT_TYPE);
        for (const { metric, samples } of families) {
          const instrument = new (metric.type === 'counter' ? Counter : Gauge)({ ...metric, registers: [registry] });
          for (const { labels, value } of samples) instrument.inc(labels, value);
        }
        expect(renderExposition(families, format)).toBe(await registry.metrics());
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

const one = (metric: Metric, value: number) => [{ metric, samples: [{ labels: {}, value }] }];

test.each([
  [NaN, 'NaN'],
  [Infinity, '+Inf'],
  [-Infinity, '-Inf'],
  [Number('18446744073709551615'), '18446744073709552000'],
])('%d is written %s', (value, text) => {
  expect(renderExposition(one(gauge('a', 'A.'), value), 'text')).toBe(`# HELP a A.\n# TYPE a gauge\na ${text}\n`);
});

test('OpenMetrics keeps the names that it has no type for, and escapes quotes in help', () => {
  const families = [...one(untyped('a', 'Say "a".'), 1), ...one(counter('b', 'B.'), 2)];
  expect(renderExposition(families, 'openmetrics')).toBe(
    '# HELP a Say \\"a\\".\n# TYPE a unknown\na 1\n# HELP b B.\n# TYPE b unknown\nb 2\n# EOF\n',
  );
});

test('OpenMetrics has each family name once', () => {
  const [total, namesake] = [one(counter('jobs_total', 'Jobs done.'), 1), one(gauge('jobs', 'Jobs waiting.'), 1)];
  const typesIn = (...args: Parameters<typeof renderExposition>) =>
    renderExposition(...args)
      .match(/(?<=^# TYPE ).*/gm)
      ?.sort();
  expect(typesIn(total, 'openmetrics')).toEqual(['jobs counter']);
  expect(typesIn([...total, ...namesake], 'openmetrics')).toEqual(['jobs gauge', 'jobs_total unknown']);
  expect(typesIn(total, 'openmetrics')).toEqual(['jobs counter']);
  expect(typesIn([...total, ...namesake], 'text')).toEqual(['jobs gauge', 'jobs_total counter']);
});

test.each(['text', 'openmetrics'] as const)('the streamed %s is the same text, byte for byte', (format) => {
  const samples = Array.from({ length: 3000 }, (_, index) => ({ labels: { id: `"${index}"` }, value: index / 3 }));
  const families = [
    { metric: counter('x_total', 'X.', ['id']), samples },
    { metric: gauge('x', 'Also x.'), samples: [] },
    { metric: gauge('y', 'Y.'), samples: [{ labels: {}, value: -Infinity }] },
  ];
  const chunks = [...expositionChunks(families, format)];
  expect(chunks.length).toBeGreaterThan(1);
  expect(chunks.join('')).toBe(renderExposition(families, format));
});
