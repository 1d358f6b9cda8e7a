// Nothing in a file says which code page it is in, so any guess can be wrong. To refuse would stop files that have
// always worked, many of them with their only such letters in a comment.
import { escapeControls } from './quote.js';

const MAX_WARNED_FILES = 256;

/** A job may write its file again every minute. */
const warned = new Set<string>();

/** As a warning of the process, because the config file is read before there is a log, and a library may have none. */
export function warnOfGuess(bytes: Buffer, fileName: string): void {
  if (warned.has(fileName) || warned.size >= MAX_WARNED_FILES) return;
  warned.add(fileName);
  const origin = `${escapeControls(fileName)}:${firstUndecodableLine(bytes)}`;
  process.emitWarning(
    `${origin}: not UTF-8, so read as Windows-1252, which garbles other code pages; save it as UTF-8`,
  );
}

function firstUndecodableLine(bytes: Buffer): number {
  const text = bytes.toString('utf8');
  const before = text.slice(0, text.indexOf('\ufffd'));
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  while (lineEnd.test(before)) line++;
  return line;
}
