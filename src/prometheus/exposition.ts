import type { Family, Sample } from '../metrics/family.js';
import type { Metric } from '../metrics/metric.js';
import { CounterNames } from './counter-names.js';

export type ExpositionFormat = 'text' | 'openmetrics';

/** What is kept of a family from one scrape to the next. */
interface Prepared {
  family: Family;
  /** `name{labels} ` for each sample of `family`. */
  readonly prefixes: string[];
  /** The header, and then the line of each sample. */
  readonly lines: string[];
  text: string;
  usedInRender: number;
}

/** Writes families as text. It formats a series' name and labels once, and a family only when its values change. */
export class Exposition {
  private readonly prepared = new Map<string, Prepared>();
  private readonly counterNames = new CounterNames();
  private renders = 0;

  constructor(private readonly format: ExpositionFormat) {}

  render(families: readonly Family[]): string {
    if (this.format === 'text') return this.renderPart(families);
    return `${this.renderPart(this.counterNames.withoutClashes(families))}# EOF\n`;
  }

  /** Without the end mark, for text that more families follow. */
  renderPart(families: readonly Family[]): string {
    this.renders++;
    const texts = families.map((family) => this.renderFamily(family));
    if (this.prepared.size > families.length) {
      for (const [name, { usedInRender }] of this.prepared)
        if (usedInRender !== this.renders) this.prepared.delete(name);
    }
    return texts.join(this.format === 'text' ? '\n' : '');
  }

  private renderFamily(family: Family): string {
    const { metric } = family;
    let prepared = this.prepared.get(metric.name);
    if (prepared?.family.metric !== metric) {
      const header = this.format === 'text' ? textHeader(metric) : openMetricsHeader(metric);
      prepared = { family: { metric, samples: [] }, prefixes: [], lines: [header], text: header, usedInRender: 0 };
      this.prepared.set(metric.name, prepared);
    }
    prepared.usedInRender = this.renders;
    if (prepared.family !== family) update(prepared, family);
    return prepared.text;
  }
}

function update(prepared: Prepared, family: Family): void {
  const { prefixes, lines } = prepared;
  const before = prepared.family.samples;
  family.samples.forEach((sample, index) => {
    const previous = before[index];
    if (sample === previous) return;
    const isSameSeries = sample.labels === previous?.labels && sample.suffix === previous.suffix;
    const start = (isSameSeries && prefixes[index]) || (prefixes[index] = prefix(family.metric, sample));
    lines[index + 1] = `${start}${formatValue(sample.value)}\n`;
  });
  if (before.length > family.samples.length) lines.length = (prefixes.length = family.samples.length) + 1;
  prepared.text = lines.join('');
  prepared.family = family;
}

function textHeader({ name, help, type }: Metric): string {
  return `# HELP ${name} ${escapeText(help)}\n# TYPE ${name} ${type}\n`;
}

/** OpenMetrics names a counter's family without `_total`. A counter that lacks the suffix keeps its name, as `unknown`. */
function openMetricsHeader({ name, help, type }: Metric): string {
  const isCounter = type === 'counter' && /._total$/.test(name);
  const familyName = isCounter ? name.slice(0, -'_total'.length) : name;
  const familyType = type === 'untyped' || (type === 'counter' && !isCounter) ? 'unknown' : type;
  return `# HELP ${familyName} ${escapeQuoted(help)}\n# TYPE ${familyName} ${familyType}\n`;
}

function prefix({ name }: Metric, { labels, suffix }: Sample): string {
  const pairs = Object.entries(labels).map(([label, value]) => `${label}="${escapeQuoted(value)}"`);
  return [name, suffix ?? '', pairs.length === 0 ? '' : `{${pairs.join(',')}}`, ' '].join('');
}

function formatValue(value: number): string {
  return value === Infinity ? '+Inf' : value === -Infinity ? '-Inf' : String(value);
}

function escapeText(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}

function escapeQuoted(text: string): string {
  return escapeText(text).replaceAll('"', '\\"');
}
