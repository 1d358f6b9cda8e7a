import { fstatSync } from 'node:fs';
import { decodeSavedText } from '../text/decode.js';
import { describeError } from '../host/errors.js';
import { readBytes, withOpenFile } from '../host/read.js';

/**
 * A few small files of the operator's that may change while the agent runs. It compares their bytes, because a rewrite
 * within one tick of the kernel's clock leaves the size and the times as they were.
 */
export class WatchedFiles {
  private readonly contents = new Map<string, Buffer | Error>();

  constructor(private readonly maxBytes: number) {}

  /** Reads a file and watches it, even where the read fails. The error names the file and the cause. */
  read(path: string): string {
    const content = this.attempt(path);
    this.contents.set(path, content);
    if (content instanceof Error) throw content;
    return decodeSavedText(content, path);
  }

  haveChanged(): boolean {
    return [...this.contents].some(([path, before]) => {
      const now = this.attempt(path);
      if (now instanceof Error) return !(before instanceof Error) || before.message !== now.message;
      return before instanceof Error || !before.equals(now);
    });
  }

  private attempt(path: string): Buffer | Error {
    try {
      return withOpenFile(path, (descriptor) => {
        // A pipe would be empty at the second reading.
        if (!fstatSync(descriptor).isFile()) throw new Error('not a regular file');
        return readBytes(descriptor, this.maxBytes);
      });
    } catch (error) {
      return new Error(`${path}: ${describeError(error)}`, { cause: error });
    }
  }
}
