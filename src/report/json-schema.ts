import { CLASS_NAMES, CLASS_SUMMARIES } from './classes.js';
import { text, type ValueSchema } from './codecs.js';
import type { Field, Shape } from './layout.js';
import { LAYOUTS } from './layouts/index.js';
import type { ClassName } from './model.js';

/** It rises only when a property goes or changes its meaning. */
export const JSON_VERSION = 1;

export interface ObjectSchema {
  readonly type: 'object';
  readonly properties: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
}

export type Schema = ValueSchema | ObjectSchema | { readonly type: 'array'; readonly items: Schema };

const DETAIL: Schema = {
  type: 'object',
  properties: { keyword: text.schema, label: text.schema, value: text.schema },
  required: ['value'],
};

function fieldSchema(field: Field): Schema {
  if (field.kind === 'details') return { type: 'array', items: DETAIL };
  const item = field.kind === 'nested' ? shapeSchema(field.shape) : field.codec.schema;
  return field.kind !== 'column' && field.isList === true ? { type: 'array', items: item } : item;
}

function shapeSchema({ fields }: Shape): ObjectSchema {
  const required = fields.filter(([, field]) => field.kind === 'column' && field.isRequired).map(([name]) => name);
  const properties = Object.fromEntries(fields.map(([name, field]) => [name, fieldSchema(field)]));
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

export function entrySchema(name: ClassName): ObjectSchema {
  return shapeSchema(LAYOUTS[name].shape);
}

/** What docs/report.schema.json holds. */
export function reportSchema(): object {
  const classes = CLASS_NAMES.map((name): [string, object] => {
    const entry = entrySchema(name);
    const schema = LAYOUTS[name].head === undefined ? entry : { type: 'array', items: entry };
    return [name, { description: CLASS_SUMMARIES[name], ...schema }];
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'sysinfo-exporter report',
    description: 'What is unknown is left out. Properties may be added without a new version.',
    type: 'object',
    properties: { version: { const: JSON_VERSION }, ...Object.fromEntries(classes) },
    required: ['version'],
  };
}
