import type { Batch } from '../batch.js';
import type { Headers } from './headers.js';
import type { Outcome } from './reply.js';
import type { TlsFiles } from './tls.js';

export interface ChannelOptions {
  readonly endpoint: URL;
  readonly proxy: URL | undefined;
  readonly tls: TlsFiles;
  readonly isCompressed: boolean;
  readonly timeoutMillis: number;
}

/** One protocol's connection to the receiver. It connects at the first request, and stays open. */
export interface Channel {
  /** Rejects where there is no answer. */
  send(batch: Batch, headers: Headers): Promise<Outcome>;
  /** Ends a request that is under way. */
  close(): void;
}

/** Longer than the default interval, and shorter than the five minutes after which NAT gateways forget. */
export const KEEP_ALIVE_MILLIS = 90_000;
