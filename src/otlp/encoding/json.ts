// ExportMetricsServiceRequest in OTLP's JSON. It is read back only to send a spool of JSON over gRPC.
import { ValueType, type Attributes, type AttributeValue, type HrTime } from '@opentelemetry/api';
import { AggregationTemporality, DataPointType, type Histogram, type MetricData } from '@opentelemetry/sdk-metrics';
import { NO_RECORDED_VALUE, type MarkedPoint, type ResourcePoints } from './request.js';

type JsonNumber = number | string;
type JsonAttributes = { key: string; value: JsonValue }[];

interface JsonValue {
  stringValue?: string;
  boolValue?: boolean;
  intValue?: JsonNumber;
  doubleValue?: JsonNumber;
}

interface JsonPoint {
  attributes: JsonAttributes;
  startTimeUnixNano: string;
  timeUnixNano: string;
  flags?: number;
  asInt?: JsonNumber;
  asDouble?: JsonNumber;
  count?: JsonNumber;
  sum?: number;
  bucketCounts?: JsonNumber[];
  explicitBounds?: number[];
}

interface JsonData {
  dataPoints: JsonPoint[];
  aggregationTemporality?: number;
  isMonotonic?: boolean;
}

type JsonMetric = Record<'name' | 'description' | 'unit', string> &
  Partial<Record<'gauge' | 'sum' | 'histogram', JsonData>>;

interface JsonRequest {
  resourceMetrics: {
    resource: { attributes: JsonAttributes };
    scopeMetrics: { scope: { name: string; version?: string }; metrics: JsonMetric[] }[];
  }[];
}

const [DELTA, CUMULATIVE] = [1, 2];

export function encodeJson(resources: readonly ResourcePoints[]): Buffer {
  const request: JsonRequest = {
    resourceMetrics: resources.map(({ resource, scopeMetrics }) => ({
      resource: { attributes: encodeAttributes(resource.attributes) },
      scopeMetrics: scopeMetrics.map(({ scope: { name, version }, metrics }) => ({
        scope: { name, version },
        metrics: metrics.map(encodeMetric),
      })),
    })),
  };
  return Buffer.from(JSON.stringify(request));
}

function encodeMetric(metric: MetricData): JsonMetric {
  const { name, description, unit, valueType } = metric.descriptor;
  const dataPoints = (metric.dataPoints as MarkedPoint<number | Histogram>[]).map((point) =>
    encodePoint(point, valueType),
  );
  const aggregationTemporality = metric.aggregationTemporality === AggregationTemporality.DELTA ? DELTA : CUMULATIVE;
  if (metric.dataPointType === DataPointType.GAUGE) return { name, description, unit, gauge: { dataPoints } };
  if (metric.dataPointType !== DataPointType.SUM)
    return { name, description, unit, histogram: { aggregationTemporality, dataPoints } };
  return { name, description, unit, sum: { aggregationTemporality, isMonotonic: metric.isMonotonic, dataPoints } };
}

function encodePoint(
  { attributes, startTime, endTime, value, hasEnded }: MarkedPoint<number | Histogram>,
  valueType: ValueType,
): JsonPoint {
  const nanos = ([seconds, rest]: HrTime): string => String(BigInt(seconds) * 10n ** 9n + BigInt(rest));
  const point = {
    attributes: encodeAttributes(attributes),
    startTimeUnixNano: nanos(startTime),
    timeUnixNano: nanos(endTime),
    flags: hasEnded === true ? NO_RECORDED_VALUE : undefined,
  };
  if (typeof value === 'object') {
    const { count, sum, buckets } = value;
    return { ...point, count, sum, bucketCounts: buckets.counts, explicitBounds: buckets.boundaries };
  }
  if (hasEnded === true) return point;
  // JSON has no NaN or Infinity, so OTLP spells them as strings.
  return valueType === ValueType.INT
    ? { ...point, asInt: value }
    : { ...point, asDouble: Number.isFinite(value) ? value : String(value) };
}

function encodeAttributes(attributes: Attributes): JsonAttributes {
  const encode = (value: AttributeValue | undefined): JsonValue => {
    if (typeof value === 'number') return Number.isSafeInteger(value) ? { intValue: value } : { doubleValue: value };
    return typeof value === 'boolean' ? { boolValue: value } : { stringValue: String(value) };
  };
  return Object.entries(attributes).map(([key, value]) => ({ key, value: encode(value) }));
}

/** Of a request that any release of the agent has written. */
export function decodeJson(body: Buffer): ResourcePoints[] {
  return (JSON.parse(body.toString()) as JsonRequest).resourceMetrics.map(({ resource, scopeMetrics }) => ({
    resource: { attributes: decodeAttributes(resource.attributes) },
    scopeMetrics: scopeMetrics.map(({ scope, metrics }) => ({ scope, metrics: metrics.map(decodeMetric) })),
  }));
}

function decodeMetric({ name, description, unit, gauge, sum, histogram }: JsonMetric): MetricData {
  const { dataPoints = [], aggregationTemporality, isMonotonic = false } = gauge ?? sum ?? histogram ?? {};
  const valueType = dataPoints.some(({ asInt }) => asInt !== undefined) ? ValueType.INT : ValueType.DOUBLE;
  return {
    descriptor: { name, description, unit, valueType },
    aggregationTemporality:
      aggregationTemporality === DELTA ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE,
    dataPointType: gauge ? DataPointType.GAUGE : sum ? DataPointType.SUM : DataPointType.HISTOGRAM,
    isMonotonic,
    dataPoints: dataPoints.map(decodePoint),
  } as MetricData;
}

function decodePoint(point: JsonPoint): MarkedPoint<number | Histogram> {
  const { asInt, asDouble, count, sum, bucketCounts, explicitBounds: boundaries = [] } = point;
  const time = (nanos: string): HrTime => [Number(BigInt(nanos) / 10n ** 9n), Number(BigInt(nanos) % 10n ** 9n)];
  const buckets = bucketCounts && { boundaries, counts: bucketCounts.map(Number) };
  return {
    attributes: decodeAttributes(point.attributes),
    startTime: time(point.startTimeUnixNano),
    endTime: time(point.timeUnixNano),
    value: buckets ? { count: Number(count), sum, buckets } : Number(asInt ?? asDouble),
    hasEnded: point.flags === NO_RECORDED_VALUE,
  };
}

function decodeAttributes(attributes: JsonAttributes): Attributes {
  return Object.fromEntries(
    attributes.map(({ key, value }) => [
      key,
      value.stringValue ?? value.boolValue ?? Number(value.intValue ?? value.doubleValue),
    ]),
  );
}
