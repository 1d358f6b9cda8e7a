import { open } from 'node:fs/promises';
import { decodeSavedText } from '../text/decode.js';
import { READ_FLAGS, TooLargeError } from '../host/read.js';

export interface SavedFile {
  readonly text: string;
  readonly modifiedMillis: number;
}

/** As `readUserFile`, but on pool threads, for a regular file that may be large or on a slow mount. */
export async function readSavedFile(path: string, maxBytes: number): Promise<SavedFile> {
  const file = await open(path, READ_FLAGS);
  try {
    const stats = await file.stat();
    if (!stats.isFile()) throw new Error('not a regular file');
    if (stats.size > maxBytes) throw new TooLargeError(maxBytes);
    // It may grow meanwhile. `end` is the last byte to read, so one too many shows that.
    const chunks = (await file.createReadStream({ end: maxBytes, autoClose: false }).toArray()) as Buffer[];
    const bytes = Buffer.concat(chunks);
    if (bytes.length > maxBytes) throw new TooLargeError(maxBytes);
    return { text: decodeSavedText(bytes, path), modifiedMillis: stats.mtimeMs };
  } finally {
    await file.close();
  }
}

/** Through the stream, because standard input may be a socket, which /dev/stdin cannot open. */
export async function readStandardInput(maxBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > maxBytes) throw new Error(`standard input: ${new TooLargeError(maxBytes).message}`);
    chunks.push(chunk);
  }
  return decodeSavedText(Buffer.concat(chunks), 'standard input');
}
