import { open } from 'node:fs/promises';
import { decodeSavedText } from '../text/decode.js';
import { describeError } from '../host/errors.js';
import { READ_FLAGS, TooLargeError } from '../host/read.js';

/**
 * Follows a file that the operator names, off the event loop because it may lie on a network mount. The function
 * gives its text when that may have changed since the last call. A pipe never has: it was read at start.
 */
export function followUserFile(path: string, maxBytes: number): () => Promise<string | undefined> {
  let lastStamp: string | undefined;
  async function readIfChanged(): Promise<string | undefined> {
    const file = await open(path, READ_FLAGS);
    try {
      const stats = await file.stat();
      const stamp = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
      if (!stats.isFile() || stamp === lastStamp) return undefined;
      if (stats.size > maxBytes) throw new TooLargeError(maxBytes);
      const text = decodeSavedText(await file.readFile(), path);
      lastStamp = stamp;
      return text;
    } finally {
      await file.close();
    }
  }
  return () =>
    readIfChanged().catch((error: unknown) => {
      lastStamp = undefined;
      throw new Error(`${path}: ${describeError(error)}`, { cause: error });
    });
}
