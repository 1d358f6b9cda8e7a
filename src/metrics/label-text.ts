// Labels as Prometheus's text formats spell them.
import type { Labels } from './family.js';

/** With the space that comes before the value. */
export function labelText(labels: Labels): string {
  const pairs = Object.keys(labels).map((label) => `${label}="${escapeQuoted(labels[label] ?? '')}"`);
  return pairs.length === 0 ? ' ' : ['{', pairs.join(','), '} '].join('');
}

export function escapeText(text: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}

export function escapeQuoted(text: string): string {
  return /[\\\n"]/.test(text) ? escapeText(text).replaceAll('"', '\\"') : text;
}
