import type { Family, Sample } from '../metrics/family.js';
import { escapeQuoted, escapeText, labelText } from '../metrics/label-text.js';
import type { Metric } from '../metrics/metric.js';
import { remembered } from '../facts/remembered.js';

export type ExpositionFormat = 'text' | 'openmetrics';

/** Small enough to die young, outside V8's space for large objects. */
const CHUNK_LENGTH = 32 * 1024;

function sampleLine(name: string, labels: string, { suffix, value }: Sample): string {
  return `${name}${suffix ?? ''}${labels}${formatValue(value)}\n`;
}

const knownLabelText = remembered(labelText);

/** A family whose samples have not changed is the same object as last time, and is not written again. */
const knownLines = remembered(({ metric: { name }, samples }: Family) =>
  samples.map((sample) => sampleLine(name, sample.labelText ?? knownLabelText(sample.labels), sample)).join(''),
);

const knownHeaders = { text: remembered(textHeader), openmetrics: remembered(openMetricsHeader) };

export function renderExposition(families: readonly Family[], format: ExpositionFormat): string {
  const [header, metricOf] = [knownHeaders[format], exposedMetrics(families, format)];
  const texts = families.map((family) => header(metricOf(family)) + knownLines(family));
  return format === 'text' ? texts.join('\n') : texts.concat('# EOF\n').join('');
}

/** The same text in pieces, none of which is kept. */
export function* expositionChunks(families: readonly Family[], format: ExpositionFormat): Generator<string> {
  const metricOf = exposedMetrics(families, format);
  let chunk = '';
  for (const [index, family] of families.entries()) {
    const metric = metricOf(family);
    chunk += format === 'text' ? (index > 0 ? '\n' : '') + textHeader(metric) : openMetricsHeader(metric);
    for (const sample of family.samples) {
      chunk += sampleLine(metric.name, sample.labelText ?? labelText(sample.labels), sample);
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = '';
    }
  }
  yield format === 'text' ? chunk : `${chunk}# EOF\n`;
}

/**
 * OpenMetrics names the family of the counter `x_total` `x`, and allows each name once. Where a text file brings an `x`
 * as well, the counter is written without a type, and so under its whole name.
 */
function exposedMetrics(families: readonly Family[], format: ExpositionFormat): (family: Family) => Metric {
  if (format === 'text') return ({ metric }) => metric;
  const names = new Set(families.map(({ metric }) => metric.name));
  return ({ metric }) =>
    metric.type === 'counter' && names.has(withoutTotal(metric)) ? { ...metric, type: 'untyped' } : metric;
}

const withoutTotal = remembered(({ name }: Metric) => name.replace(/(?<=.)_total$/, ''));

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
