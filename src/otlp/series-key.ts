import type { Attributes } from '@opentelemetry/api';
import { remembered } from '../facts/remembered.js';
import { compactKey } from '../metrics/family.js';

/** A longer one is kept as a digest. Keeping them all would be a second copy of a large text file. */
const MAX_JSON_LENGTH = 1024;

/** Tells apart the series of one metric. Most attributes are the same object in each reading. */
export const keyOf = remembered((attributes: Attributes) => {
  const json = JSON.stringify(attributes);
  return json.length <= MAX_JSON_LENGTH ? json : compactKey(json);
});

/** Undefined for a digest. */
export function attributesOfKey(key: string): Attributes | undefined {
  return key.startsWith('{') ? (JSON.parse(key) as Attributes) : undefined;
}
