// One line of Prometheus's text format.
import { parseChoice } from '../../config/values.js';
import type { Labels } from '../../metrics/family.js';
import type { MetricType } from '../../metrics/metric.js';
import { quote } from '../../text/quote.js';

export type Line =
  | { readonly kind: 'help'; readonly name: string; readonly help: string }
  | { readonly kind: 'type'; readonly name: string; readonly type: MetricType }
  | { readonly kind: 'sample'; readonly name: string; readonly labels: Labels; readonly value: number };

export const MAX_LINE_LENGTH = 64 * 1024;

const TYPES: readonly MetricType[] = ['counter', 'gauge', 'histogram', 'summary', 'untyped'];
const METRIC_NAME = /^[a-zA-Z_:][\w:]*$/;
const LABEL = /^([a-zA-Z_]\w*)[ \t]*=[ \t]*"((?:[^"\\]|\\.)*)"[ \t]*(?:,[ \t]*|(?=\}))/s;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Undefined for a comment or a blank line. Throws for one that is not valid. */
export function parseLine(whole: string): Line | undefined {
  if (whole.length > MAX_LINE_LENGTH) throw new Error(`longer than ${MAX_LINE_LENGTH} characters`);
  if (whole.includes('\0') && whole.replace(/"(?:[^"\\]|\\.)*"/gs, '').includes('\0'))
    throw new Error('a zero byte, so this is not text');
  const line = whole.trim();
  if (line === '') return undefined;
  return line.startsWith('#') ? parseComment(line) : parseSample(line);
}

function parseComment(line: string): Line | undefined {
  const [, keyword, name = '', text = ''] = /^#\s*(HELP|TYPE)\s+(\S+)\s*(.*)/s.exec(line) ?? [];
  if (keyword === undefined) return undefined;
  checkName(name);
  if (keyword === 'HELP') return { kind: 'help', name, help: unescaped(text) };
  return text === '' ? undefined : { kind: 'type', name, type: parseChoice(text.toLowerCase(), TYPES) };
}

function parseSample(line: string): Line {
  const [name = ''] = line.split(/[ \t{]/, 1);
  checkName(name);
  const { labels, rest } = parseLabels(line.slice(name.length).trimStart());
  const [value = '', extra] = rest.split(/[ \t]+/, 2);
  const sample = { kind: 'sample', name, labels, value: parseNumber(value) } as const;
  if (extra === undefined) return sample;
  throw new Error(DECIMAL.test(extra) ? 'a timestamp, which is not supported' : `${quote(extra)} after the value`);
}

export function parseLabels(text: string): { labels: Labels; rest: string } {
  const labels: Record<string, string> = {};
  if (!text.startsWith('{')) return { labels, rest: text };
  let rest = text.slice(1).trimStart();
  while (!rest.startsWith('}')) {
    const [pair, name = '', value = ''] = LABEL.exec(rest) ?? [];
    if (pair === undefined) throw new Error(`expected label="value" or }, got ${quote(rest)}`);
    if (name.startsWith('__')) throw new Error(`the label ${quote(name)} is reserved, as are all that start with __`);
    if (Object.hasOwn(labels, name)) throw new Error(`the label ${quote(name)} is given twice`);
    if (value.includes('\\') && value.replace(/\\[\\"n]/g, '').includes('\\'))
      throw new Error(`a backslash in ${quote(value)} is not doubled`);
    labels[name] = unescaped(value);
    rest = rest.slice(pair.length);
  }
  return { labels, rest: rest.slice(1).trimStart() };
}

function checkName(name: string): void {
  if (!METRIC_NAME.test(name)) throw new Error(`expected a metric's name, got ${quote(name)}`);
}

function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\([\\"n])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
}

export function parseNumber(text: string): number {
  if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  throw new Error(`expected a number such as 1234.5, got ${quote(text)}`);
}
