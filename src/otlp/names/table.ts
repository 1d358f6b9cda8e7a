// The parts that vocabularies are written with. A measure finds points in a reading; a row gives them a name.
import type { Reading } from './reading.js';
import type { Attributes, NumberStream, Point } from './stream.js';

export interface Measure {
  readonly description: string;
  readonly read: (reading: Reading) => Point[];
}

export type Row = (reading: Reading) => NumberStream;

function row(kind: NumberStream['kind']): (name: string, unit: string, measure: Measure) => Row {
  return (name, unit, { description, read }) => {
    const isInteger = kind !== 'gauge' && unit !== 's';
    return (reading) => ({ name, unit, description, kind, isInteger, origin: 'boot', points: read(reading) });
  };
}

export const counter = row('counter');
export const level = row('level');
export const gauge = row('gauge');

export function measure(description: string, read: Measure['read']): Measure {
  return { description, read };
}

/** No point where the value is absent, or was computed from one that is. */
export function point(value: number | undefined, attributes: Attributes = {}): Point[] {
  return value !== undefined && Number.isFinite(value) ? [{ attributes, value }] : [];
}

/** A point for each entry, whose key becomes the value of `attribute`. */
export function pointsBy(
  attribute: string,
  values: Readonly<Record<string, number | undefined>>,
  shared: Attributes = {},
): Point[] {
  return Object.entries(values).flatMap(([key, value]) => point(value, { ...shared, [attribute]: key }));
}

/** One family as it is, its labels for attributes. */
export function family(description: string, name: string): Measure {
  return measure(description, (reading) => reading.samples(name).flatMap(({ labels, value }) => point(value, labels)));
}

/** Several families as one, told apart by `attribute`. */
export function families(description: string, attribute: string, names: Readonly<Record<string, string>>): Measure {
  return measure(description, (reading) =>
    Object.entries(names).flatMap(([key, name]) =>
      reading.samples(name).flatMap(({ labels, value }) => point(value, { ...labels, [attribute]: key })),
    ),
  );
}

export function scaled({ description, read }: Measure, factor: number): Measure {
  return measure(description, (reading) => read(reading).flatMap((one) => point(one.value * factor, one.attributes)));
}

/** A new key, or a new key and a way to respell its values. */
export type Renaming = string | readonly [key: string, respell: (value: string) => string | number];

export function renamed({ description, read }: Measure, renamings: Readonly<Record<string, Renaming>>): Measure {
  const rename = ([key, value]: [string, string | number]): [string, string | number] => {
    const renaming = renamings[key] ?? key;
    return typeof renaming === 'string' ? [renaming, value] : [renaming[0], renaming[1](String(value))];
  };
  return measure(description, (reading) =>
    read(reading).map(({ attributes, value }) => ({
      attributes: Object.fromEntries(Object.entries(attributes).map(rename)),
      value,
    })),
  );
}

/** Respells the values that are listed, and leaves the others. */
export function spelling(spellings: Readonly<Record<string, string>>): (value: string) => string {
  return (value) => spellings[value] ?? value;
}
