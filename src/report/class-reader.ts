import { quote } from '../text/quote.js';
import type { Codec } from './codecs.js';
import { EXTENSION_MARK, type ClassLayout, type Keyed, type Nested, type Shape } from './layout.js';

type Draft = Record<string, unknown>;

/** Why a record cannot be used. It is returned, since a file can hold a million and a stack trace is costly. */
class BadRecord {
  constructor(readonly cause: string) {}
}

/** Builds one class's facts from its records, whose fields come with their padding. */
export class ClassReader {
  readonly entries: Draft[] = [];
  private readonly byName = new Map<string, Draft>();
  /** Entries that other records spoke of before their own. */
  private readonly implied = new Set<Draft>();
  private readonly byKeyword = new Map<string, readonly [string, Keyed]>();
  private readonly nested: (readonly [string, Nested])[] = [];
  private readonly keepsDetails: boolean;
  private latest: Draft | BadRecord = new BadRecord('no name record comes before it');

  constructor(
    private readonly layout: ClassLayout,
    private readonly separator: string,
  ) {
    for (const [property, field] of layout.shape.fields) {
      if (field.kind === 'keyed') this.byKeyword.set(field.keyword.toLowerCase(), [property, field]);
      else if (field.kind === 'nested') this.nested.push([property, field]);
    }
    this.keepsDetails = layout.shape.fields.some(([, { kind }]) => kind === 'details');
  }

  /** A sub-class that is not known is no fault. */
  add(fields: readonly string[]): BadRecord | undefined {
    const word = (index: number): string => fields[index]?.trim().toLowerCase() ?? '';
    const subclass = word(1);
    if (subclass === this.layout.head) return this.addHead(this.layout.upgrade?.(fields) ?? fields);
    const nested = this.nested.find(([, field]) => field.subclass === subclass && (field.tag ?? word(3)) === word(3));
    if (nested !== undefined) return this.addNested(...nested, fields);
    return subclass === this.layout.keyed ? this.addKeyed(fields) : undefined;
  }

  private addHead(fields: readonly string[]): BadRecord | undefined {
    const name = fields[2]?.trim() ?? '';
    const entry = this.columns(this.layout.shape, fields);
    if (entry instanceof BadRecord || Object.keys(entry).length === 0) {
      this.latest = new BadRecord('the name record before it was skipped');
      return entry instanceof BadRecord ? entry : new BadRecord('the record is empty');
    }
    const earlier = this.byName.get(name);
    this.latest =
      earlier !== undefined && this.implied.delete(earlier) ? Object.assign(earlier, entry) : this.begin(name, entry);
    return undefined;
  }

  private addNested(property: string, { shape, isList }: Nested, fields: readonly string[]): BadRecord | undefined {
    const inner = this.columns(shape, fields);
    if (inner instanceof BadRecord) return inner;
    const entry = this.entryNamed(fields);
    if (entry instanceof BadRecord) return entry;
    if (isList) append(entry, property, inner);
    else entry[property] = inner;
    return undefined;
  }

  private addKeyed(fields: readonly string[]): BadRecord | undefined {
    const { keyed, secrets } = this.layout;
    const namesEntry = keyed === 'desc' || (keyed === 'prop' && !this.isOldProp(fields));
    const keyAt = namesEntry ? 3 : 2;
    const labelAt = keyed === 'desc' ? keyAt : keyAt + 1;
    const [key = '', label = ''] = [fields[keyAt]?.trim(), fields[labelAt]?.trim()];
    const text = this.rest(fields, labelAt + 1);
    if (fields.length <= labelAt + 1 && key === '') return new BadRecord('the record has no keyword');
    if (text === '' || secrets?.includes(key.toLowerCase()) === true) return undefined;

    const [property = '', field] = this.byKeyword.get(key.toLowerCase()) ?? [];
    // A separator belongs in text. After a number it starts a field that a later edition appended.
    const own = field?.codec.read(text) === undefined ? fields[labelAt + 1]?.trim() || text : text;
    const value = field === undefined ? undefined : readValue(field.codec, own, key);
    if (value instanceof BadRecord) return value;
    const entry = namesEntry ? this.entryNamed(fields) : keyed === '' ? this.soleEntry() : this.latest;
    if (entry instanceof BadRecord) return entry;
    if (value !== undefined && field?.isList === true) append(entry, property, value);
    else if (value !== undefined && !(property in entry)) entry[property] = value;
    else if (this.keepsDetails) {
      append(entry, 'details', {
        ...(keyed !== 'desc' && key && { keyword: key }),
        ...(label && { label }),
        value: text,
      });
    }
    return undefined;
  }

  /** The old form lacks the entry. It has five fields, unless its value holds the separator. */
  private isOldProp(fields: readonly string[]): boolean {
    const third = fields[2]?.trim() ?? '';
    const isKeyword = this.byKeyword.has(third.toLowerCase()) || this.layout.secrets?.includes(third.toLowerCase());
    if (this.byName.has(third)) return fields.length <= 5 && isKeyword === true;
    return fields.length <= 5 || isKeyword === true;
  }

  private entryNamed(fields: readonly string[]): Draft | BadRecord {
    const name = fields[2]?.trim() ?? '';
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    const entry = this.columns(this.layout.shape, fields.slice(0, 3));
    if (!(entry instanceof BadRecord)) this.implied.add(this.begin(name, entry));
    return entry;
  }

  private soleEntry(): Draft {
    return this.entries[0] ?? this.begin('', {});
  }

  private begin(name: string, entry: Draft): Draft {
    this.entries.push(entry);
    this.byName.set(name, entry);
    return entry;
  }

  private columns({ fields: table, width = Infinity }: Shape, fields: readonly string[]): Draft | BadRecord {
    const readable = fields[width]?.trim() === EXTENSION_MARK ? Infinity : width;
    const entry: Draft = {};
    for (const [property, field] of table) {
      if (field.kind !== 'column' || field.at >= readable) continue;
      const text = field.isLast === true ? this.rest(fields, field.at) : (fields[field.at]?.trim() ?? '');
      if (text === '' && field.isRequired === true) return new BadRecord(`field ${field.at} is empty`);
      const value = text === '' ? undefined : readValue(field.codec, text, `field ${field.at}`);
      if (value instanceof BadRecord) return value;
      if (value !== undefined) entry[property] = value;
    }
    return entry;
  }

  /** Separators at the very end stand before empty fields that a later edition appended. */
  private rest(fields: readonly string[], from: number): string {
    const end = fields.findLastIndex((field) => field.trim() !== '') + 1;
    return fields.slice(from, end).join(this.separator).trim();
  }
}

function readValue(codec: Codec, text: string, what: string): unknown {
  const value = codec.read(text);
  // SysInfo's ways of saying that it does not know.
  if (value !== undefined || codec.expected === undefined || /^(-1?|n\/a|unknown)$/i.test(text)) return value;
  return new BadRecord(`${what} should be ${codec.expected}, not ${quote(text)}`);
}

function append(entry: Draft, property: string, item: unknown): void {
  ((entry[property] ??= []) as unknown[]).push(item);
}
