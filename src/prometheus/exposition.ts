import type { Family, Labels } from '../metrics/family.js';
import type { Metric } from '../metrics/metric.js';
import { remembered } from '../facts/remembered.js';

export type ExpositionFormat = 'text' | 'openmetrics';

const labelText = remembered((labels: Labels) => {
  const pairs = Object.entries(labels).map(([label, value]) => `${label}="${escapeQuoted(value)}"`);
  return pairs.length === 0 ? ' ' : ['{', pairs.join(','), '} '].join('');
});

/** A family whose samples have not changed is the same object as last time, and is not written again. */
const sampleLines = remembered(({ metric: { name }, samples }: Family) =>
  samples
    .map(({ labels, suffix = '', value }) => `${name}${suffix}${labelText(labels)}${formatValue(value)}\n`)
    .join(''),
);

const headers = { text: remembered(textHeader), openmetrics: remembered(openMetricsHeader) };

export function renderExposition(families: readonly Family[], format: ExpositionFormat): string {
  if (format === 'text') return families.map((family) => headers.text(family.metric) + sampleLines(family)).join('\n');
  const names = new Set(families.map(({ metric }) => metric.name));
  const texts = families.map((family) => {
    const { metric } = family;
    // OpenMetrics names the family of the counter `x_total` `x`, and allows each name once. Where a text file brings an
    // `x` as well, the counter is written without a type, and so under its whole name.
    const clashes = metric.type === 'counter' && names.has(withoutTotal(metric));
    return headers.openmetrics(clashes ? { ...metric, type: 'untyped' } : metric) + sampleLines(family);
  });
  return texts.concat('# EOF\n').join('');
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

function escapeText(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}

function escapeQuoted(text: string): string {
  return escapeText(text).replaceAll('"', '\\"');
}
