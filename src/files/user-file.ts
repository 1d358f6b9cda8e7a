import { constants, statSync } from 'node:fs';
import { decodeSavedText } from '../text/decode.js';
import { describeError } from '../host/errors.js';
import { readBytes, withOpenFile } from '../host/read.js';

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

/** A text that changes when the file does. Undefined for a pipe, which can be read only once. */
export function fileStamp(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined;
  } catch (error) {
    return describeError(error);
  }
}
