import { errorMessage, escapeControls } from '../text/quote.js';
import { CLASS_NAMES } from './classes.js';
import { entrySchema, JSON_VERSION, type ObjectSchema, type Schema } from './json-schema.js';
import { itemsOf, type Entry } from './layout.js';
import { LAYOUTS } from './layouts/index.js';
import type { Limits } from './limits.js';
import type { Report } from './model.js';
import type { ReadContext } from './reading.js';

const DOCUMENT_START = /^[ \t]*\{\s*"/m;

export function writeJson(report: Report): string {
  const json = JSON.stringify({ version: JSON_VERSION, ...report }, undefined, 2);
  // JSON lets C1 and bidirectional controls through. Their escapes mean the same to a parser.
  return `${json.replace(/[^\n -~]+/g, escapeControls)}\n`;
}

/** Prompts may stand around the document. */
export function hasJson(text: string): boolean {
  return DOCUMENT_START.test(text);
}

/** Unknown classes and properties are passed over. An entry that breaks the schema is left out. */
export async function readJson(text: string, { limits, pause, skip }: ReadContext): Promise<Report> {
  refuseOversized(text, limits);
  await pause();
  const document = parse(text);
  if (document.version !== JSON_VERSION) {
    throw new Error(`only JSON reports with "version": ${JSON_VERSION} can be read`);
  }
  const report: Record<string, unknown> = {};
  for (const name of CLASS_NAMES) {
    const schema = entrySchema(name);
    const isSingle = LAYOUTS[name].head === undefined;
    const entries: unknown[] = [];
    for (const [index, entry] of itemsOf(document[name] ?? undefined).entries()) {
      await pause();
      const checked = conform(entry, schema);
      if (!(checked instanceof Misfit)) entries.push(checked);
      else skip(` ${name}${isSingle ? '' : `[${index}]`}${checked.path}`, 'does not match the schema');
    }
    if (entries.length > 0) report[name] = isSingle ? entries[0] : entries;
  }
  return report;
}

/** Parsing cannot be paused, and a parsed value takes many times the two or three bytes that it may have in the file. */
function refuseOversized(text: string, { maxLines, maxValues }: Limits): void {
  const containers = countOf('{', text, maxLines) + countOf('[', text, maxLines);
  if (containers > maxLines) throw new Error(`more than the limit of ${maxLines} objects and lists`);
  const values = containers + countOf(',', text, maxValues);
  if (values > maxValues) throw new Error(`more than the limit of ${maxValues} values`);
}

/** It stops once it is past `max`. */
function countOf(sign: string, text: string, max = Infinity): number {
  let count = 0;
  for (let at = text.indexOf(sign); at >= 0 && count <= max; at = text.indexOf(sign, at + 1)) count++;
  return count;
}

function parse(text: string): Entry {
  const [start, end] = [text.search(DOCUMENT_START), text.lastIndexOf('\n}')];
  try {
    return JSON.parse(text.slice(start, end > start ? end + 2 : undefined)) as Entry;
  } catch (error) {
    const position = /at position (\d+)/.exec(errorMessage(error))?.[1];
    const line = position === undefined ? '' : ` at line ${countOf('\n', text.slice(0, start + Number(position))) + 1}`;
    throw new Error(`not valid JSON${line}`, { cause: error });
  }
}

/** Where in an entry the schema is broken. */
class Misfit {
  constructor(readonly path = '') {}
}

/** The value with only the properties that the schema knows. */
function conform(value: unknown, schema: Schema): unknown {
  const check = (fits: boolean): unknown => (fits ? value : new Misfit());
  if ('anyOf' in schema) return check(schema.anyOf.some((option) => !(conform(value, option) instanceof Misfit)));
  if ('enum' in schema) return check(schema.enum.some((option) => option === value));
  switch (schema.type) {
    case 'boolean':
      return check(typeof value === 'boolean');
    case 'number':
      return check(Number.isFinite(value) && Number(value) >= (schema.minimum ?? -Infinity));
    case 'string':
      return check(typeof value === 'string' && (schema.pattern === undefined || RegExp(schema.pattern).test(value)));
    case 'array': {
      const items = Array.isArray(value) ? value.map((item) => conform(item, schema.items)) : [new Misfit()];
      return items.find((item) => item instanceof Misfit) ?? items;
    }
    case 'object':
      return conformObject(value, schema);
  }
}

function conformObject(value: unknown, { properties, required }: ObjectSchema): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return new Misfit();
  const known: Record<string, unknown> = {};
  for (const [property, schema] of Object.entries(properties)) {
    const given = (value as Entry)[property] ?? undefined;
    if (given === undefined && required?.includes(property) !== true) continue;
    const checked = conform(given, schema);
    if (checked instanceof Misfit) return new Misfit(`.${property}${checked.path}`);
    known[property] = checked;
  }
  return known;
}
