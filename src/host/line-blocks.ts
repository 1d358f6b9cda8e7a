import { readSync } from 'node:fs';

const BLOCK_BYTES = 32 * 1024;

/** Reads a table of ASCII text in blocks of whole lines, holding one at a time. Only the last can lack its line end. */
export function* readLineBlocks(descriptor: number): Generator<string> {
  const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
  let unended = '';
  for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
    const text = unended + buffer.toString('latin1', 0, count);
    const end = text.lastIndexOf('\n') + 1;
    unended = text.slice(end);
    if (unended.length > BLOCK_BYTES) throw new Error(`a line is longer than ${BLOCK_BYTES} bytes`);
    if (end > 0) yield text.slice(0, end);
  }
  if (unended !== '') yield unended;
}
