import type { Metric } from './metric.js';

/** Values are valid Unicode. */
export type Labels = Readonly<Record<string, string>>;

export interface Sample {
  /** The same object in each collection for as long as the series lasts, so outputs can keep work by it. */
  readonly labels: Labels;
  /** The labels as an exposition spells them, where that is known already. */
  readonly labelText?: string;
  readonly value: number;
  /** For the parts of a histogram or summary. */
  readonly suffix?: '_bucket' | '_sum' | '_count';
}

/** Never modified. A family whose samples did not change is the same object as in the last collection. */
export interface Family {
  readonly metric: Metric;
  readonly samples: readonly Sample[];
  /** About how long its text is, where someone else wrote it and it may be huge. */
  readonly textLength?: number;
}

/** Equal for two samples of one family exactly where Prometheus would take them for the same series. */
export function seriesKey({ labels, suffix }: Pick<Sample, 'labels' | 'suffix'>): string {
  const pairs = Object.entries(labels).filter(([, value]) => value !== '');
  return (suffix ?? '') + compactKey(JSON.stringify(pairs.sort(([a], [b]) => (a < b ? -1 : 1))));
}

const MAX_PLAIN_KEY_LENGTH = 200;

/** A digest in place of a long text, so that a map of series is not a second copy of their labels. */
export function compactKey(text: string): string {
  if (text.length <= MAX_PLAIN_KEY_LENGTH) return text;
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('base64');
}
