import { ClassReader } from './class-reader.js';
import { CLASS_NAMES, normalClassName } from './classes.js';
import { LAYOUTS } from './layouts/index.js';
import { MAX_LINE_LENGTH } from './limits.js';
import type { Report } from './model.js';
import type { ReadContext } from './reading.js';
import { withoutPadding } from './separator.js';

/** Colour codes and padding NULs, which a captured terminal session has and no record does. */
const TERMINAL_RESIDUE = new RegExp(`${String.fromCharCode(0x1b)}\\[[\\d;?]*[A-Za-z]|\\0`, 'g');

/** Unknown classes are passed over, and so is whatever stands above the first record, such as a prompt. */
export async function readRecords(
  text: string,
  separator: string,
  { limits: { maxLines }, pause, skip }: ReadContext,
): Promise<Report> {
  const sign = withoutPadding(separator);
  const readers = new Map<string, ClassReader>(CLASS_NAMES.map((name) => [name, new ClassReader(LAYOUTS[name], sign)]));
  const lines = text.split('\n', maxLines + 2);
  if (lines.length - Number(lines.at(-1) === '') > maxLines) {
    throw new Error(`more than the limit of ${maxLines} lines`);
  }
  let hasBegun = false;
  let hostCount = 0;
  for (const [index, line] of lines.entries()) {
    await pause();
    if (line.length > MAX_LINE_LENGTH) {
      skip(String(index + 1), `longer than the limit of ${MAX_LINE_LENGTH} characters`);
      continue;
    }
    const fields = line.replace(TERMINAL_RESIDUE, '').split(sign);
    const reader = fields.length > 1 ? readers.get(normalClassName(fields[0]?.trim() ?? '')) : undefined;
    hasBegun ||= reader !== undefined;
    if (reader === readers.get('general') && fields[2]?.trim().toLowerCase() === 'hostname' && ++hostCount > 1) {
      skip(String(index + 1), 'a second report begins here, and is left out');
      break;
    }
    // `12` may be the start of `1234`.
    if (reader !== undefined && index === lines.length - 1 && /^\s*[\d.]+$/.test(fields.at(-1) ?? '')) {
      skip(String(index + 1), 'the file ends in a number with no line break, so it may be cut short');
      break;
    }
    const isStray = hasBegun && fields.length === 1 && !/^\s*(#|$)/.test(line);
    const cause = isStray ? 'not a record' : reader?.add(fields)?.cause;
    if (cause !== undefined) skip(String(index + 1), cause);
  }
  return Object.fromEntries(
    CLASS_NAMES.flatMap((name) => {
      const entries = readers.get(name)?.entries ?? [];
      return entries.length === 0 ? [] : [[name, LAYOUTS[name].head === undefined ? entries[0] : entries]];
    }),
  );
}
