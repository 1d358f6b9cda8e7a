// Files that the operator names, in whatever encoding they were saved. Their paths are this process's, not the host's.
import { constants, statSync, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { describeError, errorCode } from '../host/errors.js';
import { readBytes, readStartInThread, TooLargeError } from '../host/read.js';
import { nativePath } from '../host/roots.js';
import { decodeSavedText } from '../text/decode.js';

/** A file may change again without a change of its times, for as long as the coarsest filesystem's clock takes to tick. */
const CLOCK_TICK_MILLIS = 2000;

export interface FileState {
  readonly sizeBytes: number;
  readonly modifiedAtMillis: number;
  /** The same for as long as the content is. Undefined while the file is too fresh to tell. */
  readonly version: string | undefined;
}

/** For the start. It may be a pipe, and the read waits for it. The error names the file and the cause. */
export function readUserFile(path: string, maxBytes: number): string {
  try {
    return decodeSavedText(readBytes(path, maxBytes, constants.O_RDONLY), path);
  } catch (error) {
    throw namingFile(path, errorCode(error) === 'EISDIR' ? new Error('a directory, and not a regular file') : error);
  }
}

/** For later, when a slow mount must not stop the event loop. The caller sets the deadline. */
export async function readUserFileInThread(path: string, maxBytes: number): Promise<FileState & { text: string }> {
  const state = await statUserFile(path);
  // It may grow meanwhile, which one byte too many shows.
  const bytes = state.sizeBytes > maxBytes ? undefined : await readStartInThread(nativePath(path), maxBytes + 1);
  if (bytes === undefined || bytes.length > maxBytes) throw new TooLargeError(maxBytes);
  return { ...state, text: decodeSavedText(bytes, path) };
}

/** Rejects for anything but a regular file: to open a pipe or a device can block, or do harm. */
export async function statUserFile(path: string): Promise<FileState> {
  const stats = await stat(nativePath(path));
  if (!stats.isFile()) throw new Error('not a regular file');
  const isFresh = Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MILLIS;
  return { sizeBytes: stats.size, modifiedAtMillis: stats.mtimeMs, version: isFresh ? undefined : stampOf(stats) };
}

/** A text that changes when the file does. Undefined for a pipe, which can be read only once. */
export function fileStamp(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFIFO() || stats.isSocket() ? undefined : stampOf(stats);
  } catch (error) {
    return describeError(error);
  }
}

/** Through the stream, because standard input may be a socket, which /dev/stdin cannot open. */
export async function readStandardInput(maxBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > maxBytes) throw namingFile('standard input', new TooLargeError(maxBytes));
    chunks.push(chunk);
  }
  return decodeSavedText(Buffer.concat(chunks), 'standard input');
}

export function namingFile(path: string, error: unknown): Error {
  return new Error(`${path}: ${describeError(error)}`, { cause: error });
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}
