import type { Metric as PromMetric, Registry, RegistryContentType } from 'prom-client';
import type { Family } from '../metrics/family.js';
import type { Metric } from '../metrics/metric.js';
import { agentOf } from './context.js';
import type { HostOptions, Registration } from './options.js';

type Families = ReadonlyMap<string, Family>;

/**
 * What a registry needs of a metric. It has no `type` of its own, because for OpenMetrics a registry renames
 * counters in place, and adds `_total` even to those that never had it.
 */
class HostMetric {
  readonly name: string;
  readonly help: string;

  constructor(
    private readonly declared: Metric,
    private readonly registry: Registry<RegistryContentType>,
    private readonly collect: () => Promise<Families>,
  ) {
    ({ name: this.name, help: this.help } = declared);
  }

  async get(): Promise<object> {
    const { metric = this.declared, samples = [] } = (await this.collect()).get(this.name) ?? {};
    const { name, type } = this.registry.contentType.includes('openmetrics') ? inOpenMetrics(metric) : metric;
    const values = samples.map(({ labels, value, suffix }) => ({
      labels,
      value,
      ...(suffix && { metricName: name + suffix }),
    }));
    // The workers of a cluster share one host, so their figures must not be summed.
    return { name, type, help: metric.help, values, aggregator: 'first' };
  }

  reset(): void {
    // The kernel keeps the totals.
  }
}

function inOpenMetrics({ name, type }: Metric): { name: string; type: string } {
  if (type === 'counter' && /._total$/.test(name)) return { name: name.slice(0, -'_total'.length), type };
  return { name, type: type === 'counter' || type === 'untyped' ? 'unknown' : type };
}

export async function registerHostMetrics(
  registry: Registry<RegistryContentType>,
  options: HostOptions,
): Promise<Registration> {
  const { gatherer } = agentOf(options);
  const registered = new Map<string, unknown>();
  let isActive = true;
  let underWay: Promise<Families> | undefined;

  /** A registry asks all its metrics at once, so they share one collection. */
  function collect(): Promise<Families> {
    return (underWay ??= gatherer.gather().then(({ families }) => {
      underWay = undefined;
      if (isActive) register(families);
      return new Map(families.map((family) => [family.metric.name, family]));
    }));
  }

  /** The kernel supplies some names, and hardware comes later. A name that the application has stays its own. */
  function register(families: readonly Family[]): void {
    for (const { metric } of families) {
      if (registered.has(metric.name) || registry.getSingleMetric(metric.name) !== undefined) continue;
      const hostMetric = new HostMetric(metric, registry, collect);
      registry.registerMetric(hostMetric as unknown as PromMetric);
      registered.set(metric.name, hostMetric);
    }
  }

  const { families } = await gatherer.gather();
  if ((registry.getMetricsAsArray() as unknown[]).some((metric) => metric instanceof HostMetric)) {
    throw new Error("this registry already has the host's metrics");
  }
  register(families);
  return {
    unregister() {
      isActive = false;
      for (const [name, own] of registered)
        if (registry.getSingleMetric(name) === own) registry.removeSingleMetric(name);
    },
  };
}
