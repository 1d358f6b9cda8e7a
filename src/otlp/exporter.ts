import { gzipSync } from 'node:zlib';
import type { ExportResult } from '@opentelemetry/core';
import { OTLPMetricExporterBase } from '@opentelemetry/exporter-metrics-otlp-http';
import {
  createOtlpNetworkExportDelegate,
  ExporterMetrics,
  type ExportResponse,
  type IExporterTransport,
} from '@opentelemetry/otlp-exporter-base';
import {
  JsonMetricsSerializer,
  MetricsExporterMetricsHelper,
  ProtobufMetricsSerializer,
} from '@opentelemetry/otlp-transformer';
import type { MetricData, PushMetricExporter, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { Batch } from './batch.js';
import type { Protocol } from './endpoint.js';
import { encodeRequest } from './protobuf.js';
import { countPoints, mapMetrics, split } from './split.js';

/** Parts are cut by their number of points, which differ in size. With room to spare, few need cutting again. */
const FILL_RATIO = 0.8;

export interface ExporterOptions {
  readonly protocol: Protocol;
  readonly maxRequestBytes: number;
  /** Takes over each request, to deliver it. */
  readonly enqueue: (batch: Batch) => Promise<void>;
}

class TooLarge extends Error {
  constructor(readonly partCount: number) {
    super('the request is over the size limit');
  }
}

/** The SDK's OTLP exporter on a transport that queues. An export is done when its requests are safe, not delivered. */
export class QueueingExporter implements IExporterTransport {
  private readonly exporter: PushMetricExporter;
  /** Of the part that is being exported. The SDK hands a transport only bytes. */
  private pointCount = 0;

  constructor(private readonly options: ExporterOptions) {
    const serializer =
      options.protocol === 'http/json'
        ? JsonMetricsSerializer
        : { ...ProtobufMetricsSerializer, serializeRequest: encodeRequest };
    const unusedMetrics = new ExporterMetrics({
      componentType: 'otlp_http_metric_exporter',
      metricsHelper: MetricsExporterMetricsHelper,
      url: undefined,
      meterProvider: undefined,
      responseAttributesFromError: () => ({}),
    });
    const limits = { timeoutMillis: Infinity, concurrencyLimit: Infinity, compression: 'none' } as const;
    this.exporter = new OTLPMetricExporterBase(
      createOtlpNetworkExportDelegate(limits, serializer, unusedMetrics, this),
    );
  }

  export(reading: ResourceMetrics): Promise<void> {
    return this.exportPart(this.options.protocol === 'http/json' ? mapMetrics(reading, spellForJson) : reading);
  }

  async send(data: Uint8Array): Promise<ExportResponse> {
    const { protocol, maxRequestBytes, enqueue } = this.options;
    const { pointCount } = this;
    if (data.length > maxRequestBytes && pointCount > 1) {
      const partCount = Math.min(pointCount, Math.ceil(data.length / (maxRequestBytes * FILL_RATIO)));
      return { status: 'failure', error: new TooLarge(partCount) };
    }
    // zlib returns a view of a larger buffer, all of which the queue would keep alive.
    const gzipped = Buffer.from(new Uint8Array(gzipSync(data, { level: 4 })).buffer);
    await enqueue({ protocol, pointCount, gzipped });
    return { status: 'success' };
  }

  shutdown(): void {
    // The queue outlives the exporter.
  }

  private async exportPart(part: ResourceMetrics): Promise<void> {
    this.pointCount = countPoints(part);
    if (this.pointCount === 0) return;
    const { error } = await new Promise<ExportResult>((resolve) => this.exporter.export(part, resolve));
    if (error instanceof TooLarge) for (const smaller of split(part, error.partCount)) await this.exportPart(smaller);
    else if (error !== undefined) throw error;
  }
}

/** OTLP's JSON has the strings "NaN" and "Infinity" for what the SDK's serializer would write as null. */
function spellForJson(metric: MetricData): MetricData {
  if (metric.dataPoints.every(({ value }) => Number.isFinite(value))) return metric;
  const dataPoints = metric.dataPoints.map((point) =>
    typeof point.value === 'number' && !Number.isFinite(point.value) ? { ...point, value: String(point.value) } : point,
  );
  return { ...metric, dataPoints } as MetricData;
}
