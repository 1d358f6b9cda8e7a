import { wellFormed } from '../text/bytes.js';
import type { Family, Labels, Sample } from './family.js';
import { labelText } from './label-text.js';
import type { Metric } from './metric.js';

/** An undefined label value is the empty one. */
export type LabelValue = string | number | undefined;

/** Undefined means that the host has no such fact, and gives no series. */
export type Value = number | boolean | undefined;

export interface Row {
  readonly labels: Labels;
  readonly labelText: string;
  /** By column. */
  readonly samples: (Sample | undefined)[];
  /** The last collection that it was part of. */
  collection: number;
}

/**
 * The series of metrics that are added together: a column for each metric, and a row for each set of labels. It lasts
 * from one collection to the next, so that a column in which nothing has changed is the same family as last time.
 */
export class SeriesTable {
  private readonly rows = new Map<string, Row>();
  /** By column. Undefined from a change until the end of that collection. */
  private readonly families: (Family | undefined)[] = [];
  private collection = 0;
  private claimedRows = 0;

  constructor(private readonly metrics: readonly Metric[]) {}

  /** Undefined where the row is in this collection already. The first values stand. */
  claim(labelValues: readonly LabelValue[]): Row | undefined {
    // From the values as they are exposed: two names that differ only in undecodable bytes are one series.
    const key = wellFormed(labelValues.join('\0'));
    const row = this.rows.get(key) ?? this.newRow(key, labelValues);
    if (row.collection === this.collection) return undefined;
    row.collection = this.collection;
    this.claimedRows++;
    return row;
  }

  set(row: Row, column: number, given: Value): void {
    const value = typeof given === 'boolean' ? Number(given) : given;
    if (row.samples[column]?.value === value) return;
    row.samples[column] = value === undefined ? undefined : { labels: row.labels, labelText: row.labelText, value };
    this.families[column] = undefined;
  }

  /** Ends the collection, and forgets the rows that were not in it. False where none is left. */
  finish(into: Family[]): boolean {
    if (this.claimedRows < this.rows.size) {
      this.rows.forEach((row, key) => row.collection !== this.collection && this.rows.delete(key));
      this.families.length = 0;
    }
    for (let column = 0; column < this.metrics.length; column++) {
      const family = (this.families[column] ??= this.familyOf(column));
      if (family.samples.length > 0) into.push(family);
    }
    this.collection++;
    this.claimedRows = 0;
    return this.rows.size > 0;
  }

  private newRow(key: string, labelValues: readonly LabelValue[]): Row {
    const labels: Record<string, string> = {};
    this.metrics[0]?.labelNames.forEach((name, index) => (labels[name] = wellFormed(String(labelValues[index] ?? ''))));
    const row = { labels, labelText: labelText(labels), samples: this.metrics.map(() => undefined), collection: -1 };
    this.rows.set(key, row);
    return row;
  }

  private familyOf(column: number): Family {
    const samples: Sample[] = [];
    this.rows.forEach((row) => row.samples[column] !== undefined && samples.push(row.samples[column]));
    return { metric: this.metrics[column] as Metric, samples };
  }
}
