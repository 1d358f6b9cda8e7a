import type { Family, Sample } from '../metrics/family.js';
import { escapeQuoted, escapeText, labelText } from '../metrics/label-text.js';
import type { Metric } from '../metrics/metric.js';
import { remembered, rememberedForList } from '../facts/remembered.js';

export type ExpositionFormat = 'text' | 'openmetrics';

/** Small enough to die young, outside V8's space for large objects. */
const CHUNK_LENGTH = 32 * 1024;

/** A sample's line, between the metric's name and the line end. */
function afterName(sample: Sample): string {
  return (sample.suffix ?? '') + (sample.labelText ?? labelText(sample.labels)) + formatValue(sample.value);
}

/** A family whose samples have not changed is the same object as last time, and is not written again. */
const knownLines = remembered(({ metric: { name }, samples }: Family) =>
  samples.length === 0 ? '' : `${name}${samples.map(afterName).join(`\n${name}`)}\n`,
);

/** What stands before each family's samples. */
const HEADERS = {
  text: rememberedForList((metrics: readonly Metric[]) =>
    metrics.map((metric, index) => (index > 0 ? '\n' : '') + textHeader(metric)),
  ),
  openmetrics: rememberedForList((metrics: readonly Metric[]) => withDistinctNames(metrics).map(openMetricsHeader)),
};
const ENDINGS = { text: '', openmetrics: '# EOF\n' };

export function renderExposition(families: readonly Family[], format: ExpositionFormat): string {
  const headers = HEADERS[format](families.map(({ metric }) => metric));
  const parts = new Array<string | undefined>(2 * families.length + 1);
  families.forEach((family, index) => {
    parts[2 * index] = headers[index];
    parts[2 * index + 1] = knownLines(family);
  });
  parts[2 * families.length] = ENDINGS[format];
  return parts.join('');
}

/** The same text in pieces, none of which is kept. */
export function* expositionChunks(families: readonly Family[], format: ExpositionFormat): Generator<string> {
  const headers = HEADERS[format](families.map(({ metric }) => metric));
  let chunk = '';
  for (const [index, { metric, samples }] of families.entries()) {
    chunk += headers[index] ?? '';
    for (const sample of samples) {
      chunk += `${metric.name}${afterName(sample)}\n`;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = '';
    }
  }
  yield chunk + ENDINGS[format];
}

/**
 * OpenMetrics names the family of the counter `x_total` `x`, and allows each name once. Where a text file brings an `x`
 * as well, the counter is written without a type, and so under its whole name.
 */
function withDistinctNames(metrics: readonly Metric[]): Metric[] {
  const names = new Set(metrics.map(({ name }) => name));
  return metrics.map((metric) =>
    metric.type === 'counter' && names.has(metric.name.replace(/(?<=.)_total$/, ''))
      ? { ...metric, type: 'untyped' }
      : metric,
  );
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

function formatValue(value: number): string {
  return value === Infinity ? '+Inf' : value === -Infinity ? '-Inf' : String(value);
}
