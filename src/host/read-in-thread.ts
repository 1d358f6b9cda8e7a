import { closeSync, open, read } from 'node:fs';
import { promisify } from 'node:util';
import { bytesToText } from '../text/bytes.js';
import { READ_FLAGS } from './read.js';
import type { NativePath } from './roots.js';

const openInThread = promisify(open);
const readInThread = promisify(read);

/** Small enough to come from Buffer's pool, and enough for most files. */
const FIRST_BUFFER_BYTES = 2048;

/** Up to `maxBytes` of a file, with every call that can wait made on a pool thread. */
export async function readStartInThread(path: NativePath, maxBytes: number, minFullReadBytes: number): Promise<string> {
  const descriptor = await openInThread(path, READ_FLAGS);
  try {
    let buffer = Buffer.allocUnsafe(Math.min(FIRST_BUFFER_BYTES, maxBytes));
    let length = 0;
    while (length < maxBytes) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(length * 4, maxBytes));
      const { bytesRead } = await readInThread(descriptor, buffer, length, buffer.length - length, null);
      length += bytesRead;
      if (bytesRead < minFullReadBytes && length < buffer.length) break;
    }
    return bytesToText(buffer, length);
  } finally {
    closeSync(descriptor);
  }
}
