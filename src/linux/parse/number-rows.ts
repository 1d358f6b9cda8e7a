// The shape of XFS and RPC statistics: each line is a key and a row of numbers, whose meaning lies in their order.
import type { Fault } from '../../host/host.js';
import { parseRows } from './table.js';
import { decimal } from './values.js';

export type NumberRows = ReadonlyMap<string, readonly number[]>;

export function parseNumberRows(text: string, fault: Fault): NumberRows {
  return new Map(
    parseRows(text, fault, ([key = '', ...fields]): [string, number[]] | undefined => {
      const numbers = fields.map(decimal);
      return numbers.every((number) => number !== undefined) ? [key, numbers] : undefined;
    }),
  );
}

/** Names the numbers of each row: `namedNumbers({ rw: ['writes', 'reads'] })`. Those that a kernel lacks are undefined. */
export function namedNumbers<const Name extends string>(
  namesByKey: Readonly<Record<string, readonly Name[]>>,
): (rows: NumberRows) => Record<Name, number | undefined> {
  const places = Object.entries(namesByKey).flatMap(([key, names]) =>
    names.map((name, index) => ({ key, name, index })),
  );
  return (rows) => {
    const facts = {} as Record<Name, number | undefined>;
    for (const { key, name, index } of places) facts[name] = rows.get(key)?.[index];
    return facts;
  };
}
