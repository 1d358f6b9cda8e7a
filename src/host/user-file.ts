import { constants } from 'node:fs';
import { decodeSavedText } from '../text/decode.js';
import { describeError } from './errors.js';
import { readBytes, withOpenFile } from './read.js';

/**
 * A file that the operator names, in whatever encoding it was saved. The path is this process's, not the host's.
 * It may be a pipe, and the read waits for it: use this at start, not during a collection.
 * The error names the file and the cause.
 */
export function readUserFile(path: string, maxBytes: number): string {
  try {
    const bytes = withOpenFile(path, (descriptor) => readBytes(descriptor, maxBytes), constants.O_RDONLY);
    return decodeSavedText(bytes, path);
  } catch (error) {
    throw new Error(`${path}: ${describeError(error)}`, { cause: error });
  }
}
