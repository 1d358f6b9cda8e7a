// Random facts, made from the same tables that the reader and the writer use.
import fc from 'fast-check';
import * as codecs from '../../src/report/codecs.js';
import type { Codec, ValueSchema } from '../../src/report/codecs.js';
import type { ClassLayout, Field, Shape } from '../../src/report/layout.js';
import { LAYOUTS } from '../../src/report/layouts/index.js';
import type { ClassName, Report } from '../../src/report/model.js';
import { firstDay, lastDay, wallClockAt } from '../../src/report/times.js';

/** What the format can carry: no separator, control character or padding. */
const word = fc.string({ unit: fc.constantFrom(...'abcxyz0189-_./:()<>&"\'#*=éж日😀'), minLength: 1, maxLength: 8 });
const phrase = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const lowerCase = fc.stringMatching(/^[a-z]{1,8}$/);
const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 3 });
const unixTime = fc.integer({ min: 0, max: 4e9 });
const whole = fc.oneof(
  fc.nat(5000),
  fc.maxSafeNat(),
  fc.nat(5000).map((count) => count * 2 ** 20),
  fc.constant(2 ** 64),
);

const BY_READ = new Map<unknown, fc.Arbitrary<unknown>>([
  [codecs.keyword.read, lowerCase],
  [codecs.paragraphs.read, some(phrase).map((lines) => lines.join('\n'))],
  [
    codecs.amount.read,
    fc.oneof(
      whole,
      fc.nat().map((ticks) => ticks / 100),
    ),
  ],
  [codecs.signed.read, fc.integer()],
  [firstDay.read, unixTime],
  [lastDay.read, unixTime],
]);

function bySchema(schema: ValueSchema): fc.Arbitrary<unknown> {
  if ('anyOf' in schema)
    return fc.oneof(...schema.anyOf.map((option) => ('enum' in option ? bySchema(option) : unixTime)));
  if ('enum' in schema) return fc.constantFrom(...schema.enum);
  if (schema.type === 'array') return some(word);
  if (schema.type === 'string') return schema.pattern === undefined ? phrase : unixTime.map(wallClockAt);
  return schema.type === 'number' ? whole : fc.boolean();
}

const value = (codec: Codec) => BY_READ.get(codec.read) ?? bySchema(codec.schema);

function field(described: Field, keyed: ClassLayout['keyed']): fc.Arbitrary<unknown> {
  const unknownKey = word.map((text) => `x-${text}`);
  if (described.kind === 'details') {
    return some(fc.record({ ...(keyed !== 'desc' && { keyword: unknownKey }), label: unknownKey, value: phrase }));
  }
  const item = described.kind === 'nested' ? entry(described.shape) : value(described.codec);
  return described.kind !== 'column' && described.isList ? some(item) : item;
}

function entry({ fields }: Shape, keyed?: ClassLayout['keyed']) {
  const requiredKeys = fields.filter(([, each]) => each.kind === 'column' && each.isRequired).map(([name]) => name);
  const model = Object.fromEntries(fields.map(([name, each]) => [name, field(each, keyed)]));
  return fc.record(model, { requiredKeys }).filter((made) => Object.keys(made).length > 0);
}

export function reportOf(name: ClassName): fc.Arbitrary<Report> {
  const { shape, keyed, head } = LAYOUTS[name];
  const facts: fc.Arbitrary<unknown> = head === undefined ? entry(shape, keyed) : some(entry(shape, keyed));
  // Through JSON, because fast-check makes some objects without a prototype.
  return facts.map((made) => JSON.parse(JSON.stringify({ [name]: made })));
}
