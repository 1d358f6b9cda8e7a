import { escapeControls } from '../text/quote.js';
import { CLASS_NAMES } from './classes.js';
import { detailsOf, EXTENSION_MARK, itemsOf, type ClassLayout, type Entry, type Shape } from './layout.js';
import { LAYOUTS } from './layouts/index.js';
import type { Detail, Report } from './model.js';
import { DEFAULT_SEPARATOR, withoutPadding } from './separator.js';

/** SysInfo's report format: one record a line. */
export function writeRecords(report: Report, separator = DEFAULT_SEPARATOR): string {
  const lines: string[] = [];
  for (const name of CLASS_NAMES) {
    for (const fields of classRecords(LAYOUTS[name], itemsOf(report[name]))) {
      lines.push(recordLine([name, ...fields], separator));
    }
  }
  return lines.join('');
}

export function recordLine(fields: readonly string[], separator = DEFAULT_SEPARATOR): string {
  const sign = withoutPadding(separator);
  return `${fields.map((field) => harmless(field, sign)).join(separator)}\n`;
}

/** The format has no escapes, so a separator in a value becomes `_`. So does half of a long one at the value's end. */
function harmless(value: string, separator: string): string {
  if (value === '') return value;
  let text = escapeControls(value).replaceAll(separator, '_');
  while ((text + separator).indexOf(separator) < text.length) text = `${text.slice(0, -1)}_`;
  return text;
}

/** Each without field 0. */
function* classRecords(layout: ClassLayout, entries: readonly Entry[]): Generator<string[]> {
  const { shape, head } = layout;
  const derive = shape.derive?.(entries);
  for (const entry of entries) {
    const own = columns(shape, entry, { ...derive?.(entry), 1: head });
    const [, entryName = ''] = own;
    if (head !== undefined) yield own;
    for (const [property, field] of shape.fields) {
      const value = entry[property];
      if (field.kind === 'details') {
        for (const detail of detailsOf(entry)) yield keyedRecord(layout, entryName, detail);
      } else if (field.kind === 'nested') {
        for (const inner of itemsOf(value))
          yield columns(field.shape, inner, { 1: field.subclass, 2: entryName, 3: field.tag });
      } else if (field.kind === 'keyed' && value !== undefined) {
        const texts = (field.isList === true ? itemsOf(value) : [value]).map((item) => field.codec.write(item));
        for (const text of texts) yield keyedRecord(layout, entryName, { ...field, value: text });
      }
    }
  }
  yield* layout.totals?.(entries) ?? [];
}

function keyedRecord({ keyed }: ClassLayout, entryName: string, { keyword = '', label = '', value }: Detail): string[] {
  if (keyed === 'desc') return [keyed, entryName, label, value];
  return keyed === 'prop' ? [keyed, entryName, keyword, label, value] : ['', keyword, label, value];
}

function columns(
  { fields, width = 0 }: Shape,
  entry: Entry,
  given: Readonly<Record<number, string | number | undefined>>,
): string[] {
  const texts = new Array<string | undefined>(width);
  for (const [index, value] of Object.entries(given)) texts[Number(index)] = value?.toString();
  for (const [property, field] of fields) {
    if (field.kind !== 'column') continue;
    texts[field.at] = entry[property] === undefined ? '' : field.codec.write(entry[property]);
  }
  if (width > 0 && texts.length > width) texts[width] = EXTENSION_MARK;
  return Array.from(texts, (text) => text ?? '').slice(1);
}
