import { CLASS_NAMES } from './classes.js';
import { detailsOf, itemsOf, type ClassLayout, type Entry } from './layout.js';
import { LAYOUTS } from './layouts/index.js';
import type { ClassName, Detail, Report } from './model.js';

/** Names and types match in any case. An empty list does not narrow. */
export interface Selection {
  readonly classes: readonly ClassName[];
  /** Entries by name, or the keywords of `general` and `network`. */
  readonly names?: readonly string[];
  /** Devices by type. */
  readonly types?: readonly string[];
  readonly withSerials: boolean;
}

export function select(report: Report, { classes, names = [], types = [], withSerials }: Selection): Report {
  const [isName, isType] = [matcher(names), matcher(types)];
  const selected = CLASS_NAMES.filter((name) => classes.includes(name) && name in report).map((name) => {
    const layout = LAYOUTS[name];
    const entries = itemsOf(report[name]).map((entry) => (withSerials ? entry : withoutSerials(entry)));
    if (layout.head === undefined) return [name, narrow(layout, entries[0] ?? {}, isName)];
    const isWanted = (entry: Entry): boolean =>
      isName(...namesOf(layout, entry)) && (name !== 'device' || isType(entry.type));
    return [name, entries.filter(isWanted)];
  });
  return Object.fromEntries(selected) as Report;
}

function matcher(wanted: readonly string[]): (...candidates: unknown[]) => boolean {
  const lowered = new Set(wanted.map((text) => text.toLowerCase()));
  return (...candidates) =>
    lowered.size === 0 || candidates.some((text) => text !== undefined && lowered.has(asText(text).toLowerCase()));
}

function asText(name: unknown): string {
  return typeof name === 'string' ? name : JSON.stringify(name);
}

function namesOf({ names = ['name'] }: ClassLayout, entry: Entry): string[] {
  return names.flatMap((property) => (entry[property] === undefined ? [] : asText(entry[property])));
}

function narrow({ shape }: ClassLayout, entry: Entry, isName: (...names: unknown[]) => boolean): Entry {
  const kept = shape.fields.flatMap(([property, field]): [string, unknown][] =>
    field.kind === 'keyed' && property in entry && isName(field.keyword, property) ? [[property, entry[property]]] : [],
  );
  return withDetails(Object.fromEntries(kept), entry, ({ keyword }) => isName(keyword));
}

function withoutSerials(entry: Entry): Entry {
  const kept = Object.entries(entry).filter(([property]) => property !== 'serial' && property !== 'details');
  return withDetails(
    Object.fromEntries(kept),
    entry,
    ({ keyword = '', label = '' }) => !/serial/i.test(keyword + label),
  );
}

function withDetails(entry: Entry, source: Entry, isKept: (detail: Detail) => boolean): Entry {
  const details = detailsOf(source).filter(isKept);
  return details.length === 0 ? entry : { ...entry, details };
}

/** Something that `--show` can name. */
export interface Member {
  readonly className: ClassName;
  readonly name: string;
  readonly label: string;
}

export function listMembers(report: Report): Member[] {
  return CLASS_NAMES.flatMap((className) => {
    const layout = LAYOUTS[className];
    return itemsOf(report[className]).flatMap((entry): Member[] => {
      if (layout.head !== undefined) {
        const label = asText(entry.label ?? entry.className ?? entry.summary ?? entry.description ?? '');
        return [{ className, name: namesOf(layout, entry)[0] ?? '', label }];
      }
      const known = layout.shape.fields.flatMap(([property, field]) =>
        field.kind === 'keyed' && property in entry ? [field] : [],
      );
      return [...known, ...detailsOf(entry)].map(({ keyword = '', label = '' }) => {
        return { className, name: keyword, label };
      });
    });
  });
}
