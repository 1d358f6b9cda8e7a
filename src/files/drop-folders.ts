// Folders into which other programs put files for the agent. Their paths are this process's, not the host's.
import { promises as fs } from 'node:fs';
import { posix } from 'node:path';
import { bytesToText } from '../text/bytes.js';
import { BlockingCalls, shareOfThreads } from '../host/blocking-calls.js';
import { errorCode } from '../host/errors.js';
import { compileGlob, hasWildcard } from './glob.js';
import { READ_FLAGS, TooLargeError } from '../host/read.js';
import { nativePath } from '../host/roots.js';

const MAX_MATCHED_FOLDERS = 1000;
const TIMEOUT_MILLIS = 2000;

/** A file may change again without a change of its times, for as long as the coarsest filesystem's clock takes to tick. */
const CLOCK_TICK_MILLIS = 2000;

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

export interface FileState {
  readonly sizeBytes: number;
  readonly modifiedAtMillis: number;
  /** The same for as long as the content is. Undefined while the file is too fresh to tell. */
  readonly version: string | undefined;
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

  /** Rejects for anything but a regular file: to open a pipe or a device can block, or do harm. */
  async stat(path: string): Promise<FileState> {
    const stats = await this.call(`stat ${path}`, () => fs.stat(nativePath(path)));
    if (!stats.isFile()) throw new Error('not a regular file');
    const { ino, size, mtimeMs, ctimeMs } = stats;
    const isFresh = Math.abs(Date.now() - ctimeMs) < CLOCK_TICK_MILLIS;
    const version = isFresh ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    return { sizeBytes: size, modifiedAtMillis: mtimeMs, version };
  }

  read(path: string, maxBytes: number): Promise<Buffer> {
    return this.call(`read ${path}`, async () => {
      const file = await fs.open(nativePath(path), READ_FLAGS);
      const chunks: Buffer[] = [];
      // The stream closes the file. Its end is inclusive, so it reads the one byte that shows an excess.
      for await (const chunk of file.createReadStream({ end: maxBytes })) chunks.push(chunk as Buffer);
      const bytes = Buffer.concat(chunks);
      if (bytes.length > maxBytes) throw new TooLargeError(maxBytes);
      return bytes;
    });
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
