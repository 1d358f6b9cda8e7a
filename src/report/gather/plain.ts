import { wellFormed } from '../../text/bytes.js';

/** A copy that shares nothing with the readers' caches: valid Unicode, and no property that says nothing. */
export function plain<Value>(value: Value): Value {
  if (typeof value === 'string') return wellFormed(value) as Value;
  if (Array.isArray(value)) return value.map(plain) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const said = Object.entries(value).filter(([, each]) => !isEmpty(each));
  return Object.fromEntries(said.map(([property, each]) => [property, plain(each)])) as Value;
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === '' || (Array.isArray(value) && value.length === 0);
}
