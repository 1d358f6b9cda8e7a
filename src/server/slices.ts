import type { Socket } from 'node:net';

/** More than a scrape's request. */
const SLICE_BYTES = 1024;

/**
 * Hands a stream's bytes to its readers a little at a time. Node's HTTP parser goes through all that it is given, even
 * after the connection has been dropped, and one read can hold thousands of pipelined requests.
 */
export function readInSlices(stream: Socket): void {
  const readers = stream.listeners('data') as ((chunk: Buffer) => void)[];
  for (const reader of readers) stream.off('data', reader);
  stream.on('data', (chunk: Buffer) => {
    for (const reader of readers) reader(chunk.subarray(0, SLICE_BYTES));
    if (chunk.length > SLICE_BYTES && !stream.destroyed) stream.unshift(chunk.subarray(SLICE_BYTES));
  });
}
