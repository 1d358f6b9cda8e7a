import type { Protocol } from './endpoint.js';

/** The body of one request. It holds no address and no header. */
export interface Batch {
  readonly protocol: Protocol;
  readonly pointCount: number;
  readonly gzipped: Buffer;
}
