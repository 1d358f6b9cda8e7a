import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeFamilies } from '../../src/metrics/merge-families.js';
import { counter, declares, fieldMetrics, gauge, template } from '../../src/metrics/metric.js';
import { Sink, type Value } from '../../src/metrics/sink.js';
import { seriesOf } from '../support/collect.js';

const size = gauge('size', 'Size.', ['device']);

test('whatever came before, a collection holds exactly what was added in it, each series once', () => {
  const adds = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c', 'd', ''), fc.integer({ min: 0, max: 2 })), {
    maxLength: 7,
  });
  fc.assert(
    fc.property(fc.array(adds, { maxLength: 8 }), (collections) => {
      const sink = new Sink([size]);
      for (const collection of collections) {
        for (const [device, value] of collection) sink.add(size, value, device);
        const firstOfEach = collection.filter(
          ([device], index) => collection.findIndex(([d]) => d === device) === index,
        );
        const { families, seriesCount } = sink.finish();
        const held = families.flatMap(({ samples }) => samples.map(({ labels, value }) => [labels.device, value]));
        expect(held.toSorted()).toEqual(firstOfEach.toSorted());
        expect(seriesCount).toBe(firstOfEach.length);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('an unchanged family is the same object, and a finished one is never modified', () => {
  const sink = new Sink([size]);
  const [first, second, third] = [1, 1, 2].map((value) => {
    sink.add(size, value, 'a');
    return sink.finish().families[0]!;
  });
  expect(second).toBe(first);
  expect([first!.samples[0]!.value, third!.samples[0]!.value]).toEqual([1, 2]);
  expect(third!.samples[0]!.labels).toBe(first!.samples[0]!.labels);
});

test('undefined gives no series, and names that differ only in undecodable bytes give one', () => {
  const sink = new Sink([size]);
  sink.add(size, undefined, 'absent');
  sink.add(size, 1, 'caf\udce9');
  sink.add(size, 2, 'caf\udce8');
  expect(seriesOf(sink.finish().families)).toEqual({ 'size{device="caf\ufffd"}': 1 });
});

test('the cap holds, and says what it left out', () => {
  const sink = new Sink([size], 2);
  for (const device of 'abcde') sink.add(size, 1, device);
  expect(sink.finish()).toMatchObject({ seriesCount: 2, omittedCount: 3 });
  expect(sink.finish().omittedCount).toBeUndefined();
});

test('only declared metrics can be added, and a template makes valid names', () => {
  const field = template(gauge('memory_<field>_bytes', '<field>.'));
  const sink = new Sink([field]);
  sink.add(field.named('a-b'), 1);
  expect(seriesOf(sink.finish().families)).toEqual({ memory_a_b_bytes: 1 });
  expect([declares(field, 'memory_Free_bytes'), declares(field, 'memory_Free')]).toEqual([true, false]);
  expect(() => sink.add(size, 1, 'a')).toThrow('size is not declared');
});

test('families of one name are joined, and the earlier source wins a clash', () => {
  const family = (metric: typeof size, ...devices: string[]) => ({
    metric,
    samples: devices.map((device) => ({ labels: { device }, value: devices.length })),
  });
  const sources = [
    [family(size, 'a')],
    [family(gauge('size', 'Other.', ['device']), 'a', 'b')],
    [family(counter('size', '', ['device']), 'c')],
  ];
  const losers: number[] = [];
  const merged = mergeFamilies(sources, (source) => losers.push(source));
  expect(merged).toHaveLength(1);
  expect(seriesOf(merged)).toEqual({ 'size{device="a"}': 1, 'size{device="b"}': 2 });
  expect(losers).toEqual([1, 2]);
});

test('fields come and go one by one, and the cap can fall inside a fact', () => {
  const fields = fieldMetrics(['device'], { a: gauge('a', 'A.'), b: gauge('b', 'B.') });
  const sink = new Sink(fields.metrics, 3);
  const collect = (...facts: { a: Value; b: Value }[]) => {
    facts.forEach((fact, index) => sink.addFields(fields, fact, index));
    const { families, omittedCount } = sink.finish();
    return [seriesOf(families), omittedCount];
  };
  expect(collect({ a: 1, b: true })).toEqual([{ 'a{device="0"}': 1, 'b{device="0"}': 1 }, undefined]);
  expect(collect({ a: undefined, b: false })).toEqual([{ 'b{device="0"}': 0 }, undefined]);
  expect(collect({ a: 1, b: 2 }, { a: 3, b: 4 }, { a: 5, b: undefined })).toEqual([
    { 'a{device="0"}': 1, 'b{device="0"}': 2, 'a{device="1"}': 3 },
    2,
  ]);
  expect(collect()).toEqual([{}, undefined]);
});
