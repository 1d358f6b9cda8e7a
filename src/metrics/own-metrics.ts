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

type Instrument = PromClient.Counter | PromClient.Gauge;

/** Makes prom-client instruments from declarations, and hands their values to the outputs as families. */
export class OwnMetrics {
  readonly declared: Metric[] = [];
  private readonly instruments: { readonly metric: Metric; readonly instrument: Instrument }[] = [];
  private readonly observed: { readonly metric: Metric<[]>; readonly read: () => number | undefined }[] = [];
  private readonly sink = new Sink(this.declared);

  counter<Labels extends LabelNames>(metric: Metric<Labels>): PromClient.Counter<Labels[number]> {
    return this.register(metric, new Counter({ ...metric, registers: [] }));
  }

  gauge<Labels extends LabelNames>(metric: Metric<Labels>): PromClient.Gauge<Labels[number]> {
    return this.register(metric, new Gauge({ ...metric, registers: [] }));
  }

  /** A counter or gauge whose value is kept elsewhere. It has no series while `read` gives undefined. */
  observe(metric: Metric<[]>, read: () => number | undefined): void {
    this.declared.push(metric);
    this.observed.push({ metric, read });
  }

  async families(): Promise<readonly Family[]> {
    const readings = await Promise.all(this.instruments.map(({ instrument }) => instrument.get()));
    this.instruments.forEach(({ metric }, index) => {
      for (const { value, labels } of readings[index]?.values ?? []) {
        this.sink.add(metric, value, ...metric.labelNames.map((name) => labels[name]));
      }
    });
    for (const { metric, read } of this.observed) this.sink.add(metric, read());
    return this.sink.finish().families;
  }

  private register<Made extends Instrument>(metric: Metric, instrument: Made): Made {
    this.declared.push(metric);
    this.instruments.push({ metric, instrument });
    return instrument;
  }
}
