// Folders into which other programs put files for the agent. Their paths are this process's, not the host's.
import { promises as fs } from 'node:fs';
import { posix } from 'node:path';
import { bytesToText } from '../text/bytes.js';
import { BlockingCalls, shareOfThreads } from '../host/blocking-calls.js';
import { errorCode } from '../host/errors.js';
import { compileGlob, hasWildcard } from './glob.js';
import { readUserFileInThread, statUserFile, type FileState } from './user-file.js';
import { nativePath } from '../host/roots.js';

const MAX_MATCHED_FOLDERS = 1000;
const TIMEOUT_MILLIS = 2000;

/** A path, one name after another. */
export interface FolderPattern {
  readonly text: string;
  readonly names: readonly (string | RegExp)[];
}

export function parseFolderPattern(text: string): FolderPattern {
  return { text, names: text.split('/').map((name) => (hasWildcard(name) ? compileGlob(name) : name)) };
}

export interface Folder {
  readonly path: string;
  /** Sorted. */
  readonly names: readonly string[];
}

/** Every call runs off the event loop and rejects with `TimeoutError` where a mount hangs. */
export class DropFolders {
  /** On the monotonic clock. */
  deadlineMillis = Infinity;
  /** Threads of its own, so that a hung folder cannot take those that measure filesystems. */
  private readonly calls = new BlockingCalls(shareOfThreads(1 / 12));

  /** The folders that match. A pattern without a match is taken as a plain path. It never rejects. */
  async find({ text, names }: FolderPattern, onError: (path: string, error: unknown) => void): Promise<Folder[]> {
    const listAll = async (paths: readonly string[], mayBeAbsent: boolean): Promise<Folder[]> => {
      const listings = paths.map((path) =>
        this.list(path).catch((error: unknown) => {
          if (!mayBeAbsent || !['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) onError(path, error);
          return undefined;
        }),
      );
      return (await Promise.all(listings)).filter((folder) => folder !== undefined);
    };
    if (!hasWildcard(text)) return listAll([text], false);

    let paths = [text.startsWith('/') ? '/' : '.'];
    for (const name of names) {
      if (typeof name === 'string') {
        paths = paths.map((path) => posix.join(path, name));
      } else {
        paths = (await listAll(paths, true)).flatMap((folder) => entriesOf(folder, name));
        if (paths.splice(MAX_MATCHED_FOLDERS).length > 0) {
          onError(text, new Error(`more than ${MAX_MATCHED_FOLDERS} matches; the rest are left out`));
        }
      }
    }
    const folders = await listAll(paths, true);
    return folders.length > 0 ? folders : listAll([text], false);
  }

  stat(path: string): Promise<FileState> {
    return this.call(`stat ${path}`, () => statUserFile(path));
  }

  async read(path: string, maxBytes: number): Promise<string> {
    return (await this.call(`read ${path}`, () => readUserFileInThread(path, maxBytes))).text;
  }

  private async list(path: string): Promise<Folder> {
    const names = await this.call(`list ${path}`, () => fs.readdir(nativePath(path), 'buffer'));
    return { path, names: names.map((name) => bytesToText(name)).sort() };
  }

  private call<T>(key: string, start: () => Promise<T>): Promise<T> {
    return this.calls.run(key, start, TIMEOUT_MILLIS, this.deadlineMillis);
  }
}

/** The paths of a folder's entries whose names match. */
export function entriesOf({ path, names }: Folder, pattern: RegExp): string[] {
  return names.filter((name) => pattern.test(name)).map((name) => posix.join(path, name));
}
