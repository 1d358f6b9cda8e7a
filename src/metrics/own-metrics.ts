// The agent's metrics about itself, kept by prom-client.
import { createRequire } from 'node:module';
import type * as PromClient from 'prom-client';
import type { Family } from './family.js';
import type { LabelNames, Metric } from './metric.js';
import { Sink } from './sink.js';

// The package's index also loads cluster, https and the default collectors, which cost 8 MiB more than these three.
const requireModule = createRequire(import.meta.url);
const Registry = requireModule('prom-client/lib/registry.js') as typeof PromClient.Registry;
const Counter = requireModule('prom-client/lib/counter.js') as typeof PromClient.Counter;
const Gauge = requireModule('prom-client/lib/gauge.js') as typeof PromClient.Gauge;

export const TEXT_CONTENT_TYPE: string = Registry.PROMETHEUS_CONTENT_TYPE;
export const OPENMETRICS_CONTENT_TYPE: string = Registry.OPENMETRICS_CONTENT_TYPE;

/** Makes prom-client instruments from declarations, and hands their values to the outputs as families. */
export class OwnMetrics {
  readonly declared: Metric[] = [];
  private readonly instruments: (PromClient.Counter | PromClient.Gauge)[] = [];
  private readonly updates: (() => void)[] = [];
  private readonly sink = new Sink(this.declared);

  counter<Labels extends LabelNames>(metric: Metric<Labels>): PromClient.Counter<Labels[number]> {
    return this.register(metric, new Counter({ ...metric, registers: [] }));
  }

  gauge<Labels extends LabelNames>(metric: Metric<Labels>): PromClient.Gauge<Labels[number]> {
    return this.register(metric, new Gauge({ ...metric, registers: [] }));
  }

  /** A counter or gauge whose value is kept elsewhere. It has no series while `read` gives undefined. */
  observe(metric: Metric<[]>, read: () => number | undefined): void {
    // prom-client's counters cannot be set. The exposed type comes from the declaration.
    const instrument = this.gauge(metric);
    this.updates.push(() => {
      const value = read();
      if (value === undefined) instrument.remove();
      else instrument.set(value);
    });
  }

  async families(): Promise<readonly Family[]> {
    for (const update of this.updates) update();
    const readings = await Promise.all(this.instruments.map((instrument) => instrument.get()));
    this.declared.forEach((metric, index) => {
      for (const { value, labels } of readings[index]?.values ?? []) {
        this.sink.add(metric, value, ...metric.labelNames.map((name) => labels[name]));
      }
    });
    return this.sink.finish().families;
  }

  private register<Instrument extends PromClient.Counter | PromClient.Gauge>(
    metric: Metric,
    made: Instrument,
  ): Instrument {
    this.declared.push(metric);
    this.instruments.push(made);
    return made;
  }
}
