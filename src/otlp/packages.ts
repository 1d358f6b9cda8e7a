// The packages that push runs on. Where an index would load much that is never used, only the parts are required:
// that saves about 12 MiB, and is why package.json pins these versions exactly.
import { createRequire } from 'node:module';
import type * as Exporter from '@opentelemetry/exporter-metrics-otlp-http';
import type * as ExporterBase from '@opentelemetry/otlp-exporter-base';
import type * as Transformer from '@opentelemetry/otlp-transformer';
import type * as SdkNode from '@opentelemetry/sdk-node';
import type * as Undici from 'undici';

const requireModule = createRequire(import.meta.url);

export const { NodeSDK } = requireModule('@opentelemetry/sdk-node/build/src/sdk.js') as Pick<typeof SdkNode, 'NodeSDK'>;
export const { OTLPMetricExporterBase } = requireModule('@opentelemetry/exporter-metrics-otlp-http') as typeof Exporter;
export const { createOtlpNetworkExportDelegate, ExporterMetrics } = requireModule(
  '@opentelemetry/otlp-exporter-base',
) as typeof ExporterBase;
export const { JsonMetricsSerializer, ProtobufMetricsSerializer, MetricsExporterMetricsHelper } = requireModule(
  '@opentelemetry/otlp-transformer',
) as typeof Transformer;

export const Client = requireModule('undici/lib/dispatcher/client.js') as typeof Undici.Client;

/** undici's index installs this as the method `request` of every dispatcher. */
export const request = requireModule('undici/lib/api/api-request.js') as (
  this: Undici.Dispatcher,
  options: Undici.Dispatcher.RequestOptions,
) => Promise<Undici.Dispatcher.ResponseData>;

/** From the index, since it relies on what that installs. */
export function loadProxyAgent(): typeof Undici.ProxyAgent {
  return (requireModule('undici') as typeof Undici).ProxyAgent;
}
