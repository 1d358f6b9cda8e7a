import type { Family, Sample } from '../metrics/family.js';

/** A collection, by metric name. What people are shown is what Prometheus is told. */
export class Readings {
  private readonly samplesByName: ReadonlyMap<string, readonly Sample[]>;

  constructor(families: readonly Family[]) {
    this.samplesByName = new Map(families.map(({ metric, samples }) => [metric.name, samples]));
  }

  all(name: string): readonly Sample[] {
    return this.samplesByName.get(name) ?? [];
  }

  /** Of the first series that has these labels. */
  value(name: string, labels: Readonly<Record<string, string | undefined>> = {}): number | undefined {
    const wanted = Object.entries(labels);
    return this.all(name).find((sample) => wanted.every(([label, text]) => sample.labels[label] === text))?.value;
  }

  label(name: string, label: string): string | undefined {
    return this.all(name)[0]?.labels[label] || undefined;
  }
}
