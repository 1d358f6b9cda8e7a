import { ValueType } from '@opentelemetry/api';
import { ProtobufMetricsSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { AggregationTemporality, DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeProtobuf } from '../../src/otlp/encoding/protobuf.js';

/** The fields that hold messages, from opentelemetry-proto. */
type Schema = { [field: number]: Schema };
const keyValue: Schema = { 2: { 5: {} } };
const points: Schema = { 1: { 7: keyValue } };
const REQUEST: Schema = {
  1: { 1: { 1: keyValue }, 2: { 1: {}, 2: { 5: points, 7: points, 9: { 1: { 9: keyValue } } } } },
};

/** By field number. Order between fields means nothing, and a varint of 0 or an empty packed list is the default. */
function decode(bytes: Buffer, schema: Schema) {
  const fields: Record<number, unknown[]> = {};
  let at = 0;
  const varint = () => {
    let value = 0n;
    for (let shift = 0n; ; shift += 7n) {
      const byte = bytes.readUInt8(at++);
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  };
  const take = (length: number) => bytes.subarray(at, (at += length));
  while (at < bytes.length) {
    const tag = Number(varint());
    const raw = (tag & 7) === 0 ? varint() : take((tag & 7) === 1 ? 8 : Number(varint()));
    const inner = schema[tag >> 3];
    const value = typeof raw === 'bigint' ? raw : inner ? decode(raw, inner) : raw.toString('hex');
    if (value !== 0n && value !== '') (fields[tag >> 3] ??= []).push(value);
  }
  return fields;
}

const text = fc.string({ unit: 'grapheme', maxLength: 150, size: 'max' });
const attributes = fc.dictionary(fc.constantFrom('a', 'é'), fc.oneof(text, fc.maxSafeInteger(), fc.constant(0.5)));
const time = fc.tuple(
  fc.nat(),
  fc.nat(999).map((millis) => millis * 1e6),
);
const pointsOf = (value: fc.Arbitrary<unknown>) =>
  fc.array(fc.record({ attributes, value, startTime: time, endTime: time }), { minLength: 1, maxLength: 3 });
const metricOf = (dataPointType: DataPointType, valueType: ValueType, value: fc.Arbitrary<unknown>) =>
  fc.record({
    descriptor: fc.record({ name: fc.constant('m'), description: text, unit: text, valueType: fc.constant(valueType) }),
    aggregationTemporality: fc.constantFrom(AggregationTemporality.DELTA, AggregationTemporality.CUMULATIVE),
    dataPointType: fc.constant(dataPointType),
    isMonotonic: fc.boolean(),
    dataPoints: pointsOf(value),
  }) as fc.Arbitrary<MetricData>;
const buckets = fc.record({ boundaries: fc.array(fc.double({ noNaN: true })), counts: fc.array(fc.nat()) });
const metric = fc.oneof(
  metricOf(DataPointType.GAUGE, ValueType.DOUBLE, fc.double({ noNaN: true })),
  metricOf(DataPointType.SUM, ValueType.INT, fc.maxSafeInteger()),
  metricOf(DataPointType.HISTOGRAM, ValueType.DOUBLE, fc.record({ count: fc.nat(), sum: fc.nat(), buckets })),
);

test("says what the SDK's serializer says", () => {
  fc.assert(
    fc.property(fc.array(metric, { minLength: 1, maxLength: 3 }), (metrics) => {
      const resource = resourceFromAttributes({ 'host.ip': ['::1', 'x'], virtual: true });
      const reading = { resource, scopeMetrics: [{ scope: { name: 's', version: '1' }, metrics }] };
      const theirs = Buffer.from(ProtobufMetricsSerializer.serializeRequest(reading) ?? []);
      expect(decode(encodeProtobuf([reading]), REQUEST)).toEqual(decode(theirs, REQUEST));
    }),
  );
});
