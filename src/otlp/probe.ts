import { ValueType, type Attributes } from '@opentelemetry/api';
import { AggregationTemporality, DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import type { ResourcePoints } from './encoding/request.js';
import { probeMetric } from './metrics.js';
import { toHrTime } from './timeline.js';

/** One current point in a series of its own. A real reading would make the backlog behind it out of order. */
export function probeReading(attributes: Attributes): ResourcePoints {
  const time = toHrTime(Date.now());
  const metric: MetricData = {
    descriptor: { name: probeMetric.name, description: probeMetric.help, unit: '', valueType: ValueType.INT },
    aggregationTemporality: AggregationTemporality.CUMULATIVE,
    dataPointType: DataPointType.GAUGE,
    dataPoints: [{ attributes: {}, startTime: time, endTime: time, value: 1 }],
  };
  return { resource: { attributes }, scopeMetrics: [{ scope: { name: '' }, metrics: [metric] }] };
}
