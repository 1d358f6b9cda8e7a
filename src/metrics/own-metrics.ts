import type { Counter, Gauge } from 'prom-client';
import type { Family } from './family.js';
import type { Metric } from './metric.js';
import { Sink } from './sink.js';

type Instrument = Counter | Gauge;

/** The agent's metrics about itself, as families for the outputs. */
export class OwnMetrics {
  readonly declared: Metric[] = [];
  private readonly instruments: { readonly metric: Metric; readonly instrument: Instrument }[] = [];
  private readonly observed: { readonly metric: Metric<[]>; readonly read: () => number | undefined }[] = [];
  private readonly sink = new Sink(this.declared);

  register<Made extends Instrument>(metric: Metric, instrument: Made): Made {
    this.declared.push(metric);
    this.instruments.push({ metric, instrument });
    return instrument;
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
}
