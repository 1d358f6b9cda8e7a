import { errorMessage, escapeControls } from '../text/quote.js';
import { CLASS_NAMES } from './classes.js';
import { entrySchema, JSON_VERSION, type ObjectSchema, type Schema } from './json-schema.js';
import { itemsOf, type Entry } from './layout.js';
import { LAYOUTS } from './layouts/index.js';
import type { Report } from './model.js';
import type { SkipListener } from './read-records.js';

export function writeJson(report: Report): string {
  // JSON lets C1 and bidirectional controls through. Their escapes mean the same to a parser.
  const lines = JSON.stringify({ version: JSON_VERSION, ...report }, undefined, 2).split('\n');
  return `${lines.map(escapeControls).join('\n')}\n`;
}

/** The JSON document in a text, without the prompts around it but on its own line numbers. */
export function findJson(text: string): string | undefined {
  const start = text.search(/^[ \t]*\{\s*"/m);
  if (start < 0) return undefined;
  const end = text.lastIndexOf('\n}');
  return text.slice(0, start).replace(/[^\n]+/g, '') + text.slice(start, end > start ? end + 2 : undefined);
}

/** Unknown classes and properties are passed over. An entry that breaks the schema is left out. */
export function readJson(text: string, maxObjects: number, skip: SkipListener): Report {
  const document = parse(text, maxObjects);
  if (document.version !== JSON_VERSION) {
    throw new Error(`only JSON reports with "version": ${JSON_VERSION} can be read`);
  }
  const classes = CLASS_NAMES.flatMap((name): [string, unknown][] => {
    const schema = entrySchema(name);
    const isSingle = LAYOUTS[name].head === undefined;
    const entries = itemsOf(document[name] ?? undefined).flatMap((entry, index) => {
      const checked = conform(entry, schema);
      if (!(checked instanceof Misfit)) return [checked];
      skip(` ${name}${isSingle ? '' : `[${index}]`}${checked.path}`, 'does not match the schema');
      return [];
    });
    return entries.length === 0 ? [] : [[name, isSingle ? entries[0] : entries]];
  });
  return Object.fromEntries(classes);
}

function parse(text: string, maxObjects: number): Entry {
  // Parsed, an empty object takes many times the three bytes that it has in the file.
  const opening = /[{[]/g;
  for (let count = 0; opening.test(text); count++) {
    if (count === maxObjects) throw new Error(`more than the limit of ${maxObjects} objects and lists`);
  }
  try {
    return JSON.parse(text) as Entry;
  } catch (error) {
    const position = /at position (\d+)/.exec(errorMessage(error))?.[1];
    const line = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split('\n').length}`;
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
