// The spool's calls on its directory. All run on pool threads, since the disk may hang.
import { access, constants, open, opendir, stat } from 'node:fs/promises';
import { TimeoutError } from '../../host/deadline.js';
import { errorCode } from '../../host/errors.js';
import { READ_FLAGS } from '../../host/read.js';
import { diskCalls } from '../../host/disk-calls.js';
import { parseName, type RecordName } from './record.js';

const BLOCK_BYTES = 4096;

/** How many names are held in memory, however many records wait. */
export const WINDOW = 2048;

export interface Listing {
  /** The oldest records. */
  readonly window: RecordName[];
  readonly count: number;
  readonly sizeBytes: number;
  readonly lastSequence: number;
}

export function diskBytes({ sizeBytes }: RecordName): number {
  return Math.ceil(sizeBytes / BLOCK_BYTES) * BLOCK_BYTES;
}

/** One that does not exist yet is made at start, and one that hangs is no fault of the settings. */
export async function checkDirectory(directory: string): Promise<void> {
  try {
    await diskCalls()(async () => {
      if (!(await stat(directory)).isDirectory()) throw new Error('not a directory');
      await access(directory, constants.R_OK | constants.W_OK | constants.X_OK);
    });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && !(error instanceof TimeoutError)) throw error;
  }
}

export async function listRecords(directory: string, afterSequence: number): Promise<Listing> {
  let window: RecordName[] = [];
  let [count, sizeBytes, lastSequence] = [0, 0, 0];
  const keepOldest = (): RecordName[] => window.sort((a, b) => a.sequence - b.sequence).slice(0, WINDOW);
  const entries = await opendir(directory, { bufferSize: 256 }).catch((error: unknown) => {
    // Someone may have removed it to make room.
    if (errorCode(error) === 'ENOENT') return [];
    throw error;
  });
  for await (const entry of entries) {
    const name = parseName(entry.name);
    if (name === undefined || name.sequence <= afterSequence) continue;
    count++;
    sizeBytes += diskBytes(name);
    lastSequence = Math.max(lastSequence, name.sequence);
    if (window.push(name) === 2 * WINDOW) window = keepOldest();
  }
  return { window: keepOldest(), count, sizeBytes, lastSequence };
}

/** No more than `maxBytes`, and no more than the file's size, which for a pipe or a device is 0. */
export async function readStart(path: string, maxBytes: number): Promise<Buffer> {
  const file = await open(path, READ_FLAGS);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(Math.min((await file.stat()).size, maxBytes)));
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
