import type { Series } from './collect.js';

export interface ParsedSample {
  name: string;
  type: string | undefined;
  /** Without the empty ones. */
  labels: Record<string, string>;
  /** As in `Series`. */
  key: string;
  value: number;
}

/** Reads the text format, from the agent or from a peer. It shares no code with the agent. */
export function parseExposition(text: string): ParsedSample[] {
  const types = new Map([...text.matchAll(/^# TYPE (\S+) (\S+)/gm)].map(([, name, type]) => [name, type]));
  return text
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => {
      const match = /^([a-zA-Z_:][\w:]*)(?:\{((?:\w+="(?:[^"\\]|\\[\\"n])*",?)*)\})? (\S+)$/s.exec(line);
      if (match === null) throw new Error(`not a sample: ${line}`);
      const [, name = '', labelText = '', value = ''] = match;
      const pairs = [...labelText.matchAll(/(\w+)="((?:[^"\\]|\\.)*)"/gs)]
        .map(([, label = '', raw = '']) => [label, raw.replace(/\\(.)/g, (_, c) => (c === 'n' ? '\n' : c))] as const)
        .filter(([, label]) => label !== '')
        .sort(([a], [b]) => (a < b ? -1 : 1));
      const key = pairs.length === 0 ? name : `${name}{${pairs.map(([k, v]) => `${k}="${v}"`).join(',')}}`;
      return {
        name,
        type: types.get(name),
        labels: Object.fromEntries(pairs),
        key,
        value: Number(value.replace('Inf', 'Infinity')),
      };
    });
}

export function seriesIn(text: string): Series {
  return Object.fromEntries(parseExposition(text).map(({ key, value }) => [key, value]));
}

export async function scrape(url: string): Promise<Series> {
  const response = await fetch(`${url}/metrics`);
  if (!response.ok) throw new Error(`${url}: status ${response.status}`);
  return seriesIn(await response.text());
}
