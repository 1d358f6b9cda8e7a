// The kstat files of OpenZFS. The first line is `id type flags rows size created updated`; the second names the columns.
import type { Fault } from '../../host/host.js';
import { badLine, completeLines, parseRows, splitFields } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface Kstat {
  readonly numbers: ReadonlyMap<string, number>;
  readonly texts: ReadonlyMap<string, string>;
}

const HEADER_LINES = 2;
const IO_KSTAT = '3';
/** KSTAT_DATA_CHAR and KSTAT_DATA_STRING. The types between them are integers. */
const TEXT_TYPES = new Set(['0', '7']);

export function parseKstat(text: string, fault: Fault): Kstat {
  const lines = text.split('\n');
  const [, type, , rowCount] = splitFields(lines[0] ?? '');
  // The header says how many rows follow, so the last of them needs no line end to show that the file is whole.
  const ended = lines.length - HEADER_LINES === decimal(rowCount) ? `${text}\n` : text;
  return type === IO_KSTAT ? parseIoKstat(ended, fault) : parseNamedKstat(ended, fault);
}

/** Rows of `name type value`. */
function parseNamedKstat(text: string, fault: Fault): Kstat {
  const kstat = { numbers: new Map<string, number>(), texts: new Map<string, string>() };
  const addRow = ([name = '', type = '', field]: string[], line: string): unknown => {
    if (TEXT_TYPES.has(type)) return kstat.texts.set(name, line.replace(/^\S+\s+\d\s*/, ''));
    const value = decimal(field);
    return value === undefined ? undefined : kstat.numbers.set(name, value);
  };
  parseRows(text, fault, addRow, { headerLines: HEADER_LINES });
  return kstat;
}

/** One row of numbers under their names. */
function parseIoKstat(text: string, fault: Fault): Kstat {
  const [, heading = '', row = ''] = completeLines(text, fault);
  const fields = splitFields(row);
  const numbers = new Map<string, number>();
  for (const [index, name] of splitFields(heading).entries()) {
    const value = decimal(fields[index]);
    if (value !== undefined) numbers.set(name, value);
  }
  if (numbers.size < fields.length) fault(badLine(row));
  return { numbers, texts: new Map() };
}
