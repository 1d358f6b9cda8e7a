// ExportMetricsServiceRequest of opentelemetry-proto 1.x, for the kinds of metric that the agent has.
// The SDK's serializer goes over each character twice in JavaScript, which was a third of the CPU of an agent that pushes.
import { ValueType, type Attributes, type HrTime } from '@opentelemetry/api';
import {
  AggregationTemporality,
  DataPointType,
  type DataPoint,
  type Histogram,
  type MetricData,
  type ScopeMetrics,
} from '@opentelemetry/sdk-metrics';
import { remembered } from '../../facts/remembered.js';
import { NO_RECORDED_VALUE, type MarkedPoint, type ResourcePoints } from './request.js';

/** One character for each byte. V8 joins such strings without copying, and knows their lengths. */
type Bytes = string;

const WIRE = { varint: 0, fixed64: 1, length: 2 };
const TEMPORALITY = { [AggregationTemporality.DELTA]: 1, [AggregationTemporality.CUMULATIVE]: 2 };
const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

export function encodeProtobuf(resources: readonly ResourcePoints[]): Buffer {
  return Buffer.from(repeated(1, resources, encodeResource), 'latin1');
}

function encodeResource({ resource, scopeMetrics }: ResourcePoints): Bytes {
  const described = message(1, attributeFields(1, resource.attributes)) + text(3, resource.schemaUrl);
  return described + repeated(2, scopeMetrics, encodeScope);
}

function encodeScope({ scope, metrics }: ScopeMetrics): Bytes {
  const described = message(1, text(1, scope.name) + text(2, scope.version)) + text(3, scope.schemaUrl);
  return described + repeated(2, metrics, encodeMetric);
}

function encodeMetric(metric: MetricData): Bytes {
  const { name, description, unit, valueType } = metric.descriptor;
  const described = text(1, name) + text(2, description) + text(3, unit);
  const temporality = tag(2, WIRE.varint) + varint(TEMPORALITY[metric.aggregationTemporality]);
  const encodeNumber = valueType === ValueType.INT ? encodeInteger : encodeDouble;
  switch (metric.dataPointType) {
    case DataPointType.GAUGE:
      return described + message(5, repeated(1, metric.dataPoints, encodeNumber));
    case DataPointType.SUM: {
      const isMonotonic = tag(3, WIRE.varint) + varint(Number(metric.isMonotonic));
      return described + message(7, repeated(1, metric.dataPoints, encodeNumber) + temporality + isMonotonic);
    }
    case DataPointType.HISTOGRAM:
      return described + message(9, repeated(1, metric.dataPoints, encodeHistogram) + temporality);
    default:
      throw new Error(`${name} is of a kind that cannot be pushed`);
  }
}

const pointAttributes = remembered((attributes: Attributes) => attributeFields(7, attributes));

function endFlag(field: number, { hasEnded }: MarkedPoint<unknown>): Bytes {
  return hasEnded === true ? tag(field, WIRE.varint) + varint(NO_RECORDED_VALUE) : '';
}

function encodeInteger(point: MarkedPoint<number>): Bytes {
  const value = endFlag(8, point) || tag(6, WIRE.fixed64) + integer64(point.value);
  return times(point) + value + pointAttributes(point.attributes);
}

function encodeDouble(point: MarkedPoint<number>): Bytes {
  const value = endFlag(8, point) || tag(4, WIRE.fixed64) + double(point.value);
  return times(point) + value + pointAttributes(point.attributes);
}

function encodeHistogram(point: MarkedPoint<Histogram>): Bytes {
  const { count, sum, buckets } = point.value;
  return [
    times(point),
    tag(4, WIRE.fixed64) + integer64(count),
    sum === undefined ? '' : tag(5, WIRE.fixed64) + double(sum),
    message(6, buckets.counts.map(integer64).join('')),
    message(7, buckets.boundaries.map(double).join('')),
    attributeFields(9, point.attributes),
    endFlag(10, point),
  ].join('');
}

/** Nearly all points of a reading share their times. */
function timeField(field: number): (time: HrTime) => Bytes {
  return remembered(([seconds, nanos]: HrTime) => {
    return tag(field, WIRE.fixed64) + integer64(BigInt(seconds) * 10n ** 9n + BigInt(nanos));
  });
}

const [startField, endField] = [timeField(2), timeField(3)];

function times({ startTime, endTime }: DataPoint<unknown>): Bytes {
  return startField(startTime) + endField(endTime);
}

function attributeFields(field: number, attributes: Attributes): Bytes {
  const encode = (key: string): Bytes => message(field, text(1, key) + message(2, anyValue(attributes[key])));
  return Object.keys(attributes).map(encode).join('');
}

function anyValue(value: unknown): Bytes {
  if (typeof value === 'string') return message(1, utf8(value));
  if (typeof value === 'boolean') return tag(2, WIRE.varint) + varint(Number(value));
  if (Array.isArray(value)) return message(5, repeated(1, value, anyValue));
  if (typeof value !== 'number') return '';
  if (!Number.isSafeInteger(value)) return tag(4, WIRE.fixed64) + double(value);
  return tag(3, WIRE.varint) + varint64(BigInt.asUintN(64, BigInt(value)));
}

// The wire format.

function repeated<Item>(field: number, items: readonly Item[], encode: (item: Item) => Bytes): Bytes {
  return items.reduce((all, item) => all + message(field, encode(item)), '');
}

function message(field: number, body: Bytes): Bytes {
  return messageHead(field, body.length) + body;
}

export function messageHead(field: number, length: number): Bytes {
  const head = (field << 3) | WIRE.length;
  return length < 0x80 ? String.fromCharCode(head, length) : String.fromCharCode(head) + varint(length);
}

function text(field: number, value: string | undefined): Bytes {
  return value ? message(field, utf8(value)) : '';
}

function utf8(value: string): Bytes {
  return /^[ -~]*$/.test(value) ? value : Buffer.from(value).toString('latin1');
}

/** Of a field below 16. */
function tag(field: number, wireType: number): Bytes {
  return String.fromCharCode((field << 3) | wireType);
}

function varint(value: number): Bytes {
  return value < 0x80 ? String.fromCharCode(value) : String.fromCharCode((value & 0x7f) | 0x80) + varint(value >>> 7);
}

function varint64(value: bigint): Bytes {
  return value < 0x80n
    ? varint(Number(value))
    : String.fromCharCode(Number(value & 0x7fn) | 0x80) + varint64(value >> 7n);
}

function integer64(value: number | bigint): Bytes {
  scratch.setBigInt64(0, typeof value === 'bigint' ? value : BigInt(Math.trunc(value)), true);
  return fromScratch();
}

function double(value: number): Bytes {
  scratch.setFloat64(0, value, true);
  return fromScratch();
}

/** Written out, because Buffer's toString costs more than all the rest of a point. */
function fromScratch(): Bytes {
  const bytes = scratchBytes as unknown as Readonly<Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, number>>;
  return String.fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6], bytes[7]);
}
