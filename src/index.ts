// The library. Importing it loads nothing else and starts nothing: each call loads what it needs.
import type { MetricProducer } from '@opentelemetry/sdk-metrics';
import type { Registry, RegistryContentType } from 'prom-client';
import type { FactsOptions, HostOptions, ProducerOptions, Registration } from './library/options.js';
import type { ClassName, Facts } from './report/model.js';

export type { FactsOptions, HostOptions, ProducerOptions, Registration } from './library/options.js';
export type {
  CacheFacts,
  ClassName,
  CpuFacts,
  Detail,
  DeviceFacts,
  DiskFacts,
  Facts,
  FilesystemFacts,
  GeneralFacts,
  InterfaceFacts,
  LicenceFacts,
  MemoryFacts,
  NetworkFacts,
  PackageFacts,
  PartitionFacts,
  PrinterFacts,
  ProcessFacts,
  Report,
  SiteFacts,
  SocketFacts,
  Variable,
} from './report/model.js';
export { VERSION } from './version.js';

/** One class of this host's facts, as plain objects that are the caller's to keep. */
export async function getFacts<Name extends ClassName>(name: Name, options: FactsOptions = {}): Promise<Facts[Name]> {
  return (await import('./library/facts.js')).getFacts(name, options);
}

/** Adds the host's metrics to a prom-client registry. They are read once for each scrape of it. */
export async function registerHostMetrics(
  registry: Registry<RegistryContentType>,
  options: HostOptions = {},
): Promise<Registration> {
  return (await import('./library/registry.js')).registerHostMetrics(registry, options);
}

/** For the `metricProducers` of one OpenTelemetry metric reader. */
export async function createMetricProducer(options: ProducerOptions = {}): Promise<MetricProducer> {
  return (await import('./library/producer.js')).createMetricProducer(options);
}
