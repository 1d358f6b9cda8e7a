// The shapes of procfs text: a table of columns, and a file of keys and values. A bad line costs only itself.
import type { Fault, Parser } from '../../host/host.js';
import { quote } from '../../text/quote.js';
import { decimal, type Convert } from './values.js';

export function splitFields(line: string): string[] {
  return line.match(/[^ \t\n]+/g) ?? [];
}

/** The lines that are not empty. The kernel ends each, so a last one without its end may have lost digits, and is dropped. */
export function completeLines(text: string, fault: Fault): string[] {
  const lines = text.split('\n');
  const unended = lines.length > 1 ? (lines.pop() ?? '') : '';
  if (unended.trim() !== '') fault(`cut-off line ${quote(unended)}`);
  return lines.includes('') ? lines.filter((line) => line !== '') : lines;
}

/**
 * The matches of `pattern` in each line that has its end; other lines are no fault. The `m` flag would not do: it also
 * starts a line after a carriage return, which a name may hold. Give the pattern the `s` flag for the same reason.
 */
export function matchLines(text: string, pattern: RegExp): RegExpExecArray[] {
  const lines = text.split('\n').slice(0, -1);
  return lines.map((line) => pattern.exec(line)).filter((match) => match !== null);
}

export function badLine(line: string): string {
  return `bad line ${quote(line)}`;
}

/** `parseRow` returns undefined for a bad line, which is reported and left out. */
export function parseRows<Row>(
  text: string,
  fault: Fault,
  parseRow: (fields: string[], line: string) => Row | undefined,
  { headerLines = 0 } = {},
): Row[] {
  const rows: Row[] = [];
  for (const line of completeLines(text, fault).slice(headerLines)) {
    const row = parseRow(splitFields(line), line);
    if (row === undefined) fault(badLine(line));
    else rows.push(row);
  }
  return rows;
}

/** `parseRows` as a parser. */
export function rowParser<Row>(
  parseRow: (fields: string[], line: string) => Row | undefined,
  options?: { headerLines: number },
): Parser<Row[]> {
  return (text, fault) => parseRows(text, fault, parseRow, options);
}

export interface NamedNumber {
  readonly name: string;
  readonly value: number;
}

export function parseNamedNumber(fields: readonly string[]): NamedNumber | undefined {
  const key = fields[0] ?? '';
  const value = decimal(fields[1]);
  return value === undefined ? undefined : { name: key.endsWith(':') ? key.slice(0, -1) : key, value };
}

/** Lines of a key and a number, with or without a colon between them. */
export function parseKeyValues(text: string, fault: Fault): Map<string, number> {
  return new Map(parseRows(text, fault, parseNamedNumber).map(({ name, value }) => [name, value]));
}

type Converters = Readonly<Record<string, Convert<unknown>>>;
export type Columns<Spec extends Converters> = { readonly [Name in keyof Spec]: ReturnType<Spec[Name]> | undefined };

/**
 * Names a row's columns, from `offset` on. Columns that an older kernel lacks are undefined, and those that a newer one
 * adds are ignored. The row is undefined where a column is malformed or there are fewer than `required`.
 */
export function columns<Spec extends Converters>(
  spec: Spec,
  { required = Object.keys(spec).length } = {},
): (fields: readonly string[], offset?: number) => Columns<Spec> | undefined {
  const converters = Object.entries(spec).map(([name, convert]) => ({ name, convert }));
  const emptyRow = Object.fromEntries(converters.map(({ name }): [string, unknown] => [name, undefined]));
  return (fields, offset = 0) => {
    if (fields.length - offset < required) return undefined;
    const row = { ...emptyRow };
    let index = offset;
    for (const { name, convert } of converters) {
      const field = fields[index++];
      if (field === undefined) break;
      if ((row[name] = convert(field)) === undefined) return undefined;
    }
    return row as Columns<Spec>;
  };
}

/** A parser for a file that is a single row, such as /proc/loadavg. */
export function singleRow<Row>(
  parseRow: (fields: string[]) => Row | undefined,
): (text: string, fault: Fault) => Row | undefined {
  return (text, fault) => parseRows(text, fault, (fields) => parseRow(fields))[0];
}

/** For a file whose copies often lack the last line end. The kernel writes it in one piece, so no digits are lost. */
export function withLastLineEnded<Facts>(parser: Parser<Facts>): Parser<Facts> {
  return (text, fault) => parser(text.endsWith('\n') ? text : `${text}\n`, fault);
}
