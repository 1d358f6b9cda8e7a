// Where each field of a fact stands in the records. The reader, the writer, JSON and its schema all work from this.
import type { Codec } from './codecs.js';
import type { Detail } from './model.js';

/** A numbered field of the fact's own record. */
export interface Column {
  readonly kind: 'column';
  readonly at: number;
  readonly codec: Codec;
  readonly isRequired?: boolean;
  /** The record's last field, which takes any surplus. */
  readonly isLast?: boolean;
}

/** A record of its own with a keyword, a label and the value; for a list, one for each item. */
export interface Keyed {
  readonly kind: 'keyed';
  readonly keyword: string;
  readonly label: string;
  readonly codec: Codec;
  readonly isList?: boolean;
}

/** A fact inside the fact, in a record whose field 2 names the outer one. */
export interface Nested {
  readonly kind: 'nested';
  readonly subclass: string;
  readonly shape: Shape;
  readonly isList: boolean;
  /** The word in field 3 that tells it from others of its sub-class. */
  readonly tag?: string;
}

/** The keyed records that no other field takes. */
interface Details {
  readonly kind: 'details';
}

export type Field = Column | Keyed | Nested | Details;

/** `holds` is never set. It lets the compiler check a table against the type that it describes. */
type Holding<Base, Value> = Base & { readonly holds?: Value };

export type Entry = Readonly<Record<string, unknown>>;

/** By field number. They follow from other fields, so they are written and never read. */
type Derived = Readonly<Record<number, string | number | undefined>>;

interface ShapeOptions<Fact> {
  /** How many fields SysInfo's record has. A `+` follows them and then our own, so a later edition's are not misread. */
  readonly width?: number;
  derive?(all: readonly Fact[]): (fact: Fact) => Derived;
}

export interface Shape extends ShapeOptions<Entry> {
  readonly fields: readonly (readonly [property: string, field: Field])[];
}

export const EXTENSION_MARK = '+';

export interface ClassLayout {
  readonly shape: Shape;
  /** The sub-class of the record that starts an entry. Undefined for a class that is one fact. */
  readonly head?: 'name' | '';
  /** The sub-class of its keyed records. `desc` has no keyword, and the empty one names no entry. */
  readonly keyed?: 'prop' | 'desc' | '';
  /** The properties that `--show` matches. The default is `name`. */
  readonly names?: readonly string[];
  /** Keywords whose records are dropped unread. */
  readonly secrets?: readonly string[];
  /** Turns an older form of the head record into today's. */
  upgrade?(fields: readonly string[]): readonly string[];
  /** Records about the class as a whole, without field 0. They are never read. */
  totals?(all: readonly object[]): string[][];
}

export function shape<Fact>(
  fields: { readonly [Property in keyof Fact]-?: Holding<Field, NonNullable<Fact[Property]>> },
  options: ShapeOptions<Fact> = {},
): Holding<Shape, Fact> {
  return { ...(options as ShapeOptions<Entry>), fields: Object.entries(fields) };
}

export function at<Value>(
  index: number,
  codec: Codec<Value>,
  options?: Pick<Column, 'isRequired' | 'isLast'>,
): Holding<Column, Value> {
  return { kind: 'column', at: index, codec, ...options };
}

export function required<Value>(index: number, codec: Codec<Value>): Holding<Column, Value> {
  return at(index, codec, { isRequired: true });
}

export function keyed<Value>(keyword: string, label: string, codec: Codec<Value>): Holding<Keyed, Value> {
  return { kind: 'keyed', keyword, label, codec };
}

export function keyedList<Value>(keyword: string, label: string, codec: Codec<Value>): Holding<Keyed, Value[]> {
  return { kind: 'keyed', keyword, label, codec, isList: true };
}

/** For a `desc` record, whose label is its only key. */
export function described<Value>(label: string, codec: Codec<Value>): Holding<Keyed, Value> {
  return keyed(label, label, codec);
}

export function one<Fact>(subclass: string, inner: Holding<Shape, Fact>): Holding<Nested, Fact> {
  return { kind: 'nested', subclass, shape: inner, isList: false };
}

export function many<Fact>(subclass: string, inner: Holding<Shape, Fact>, tag?: string): Holding<Nested, Fact[]> {
  return { kind: 'nested', subclass, shape: inner, isList: true, tag };
}

export const details: Holding<Details, Detail[]> = { kind: 'details' };

export function detailsOf(entry: Entry): readonly Detail[] {
  return (entry.details ?? []) as Detail[];
}

/** One value, several or none, as a list. */
export function itemsOf(value: unknown): readonly Entry[] {
  return (value === undefined ? [] : Array.isArray(value) ? value : [value]) as Entry[];
}
