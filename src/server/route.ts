import type { IncomingHttpHeaders } from 'node:http';

export interface RouteRequest {
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
}

/** A text that is too long to hold. It is written anew for each client, as fast as that reads. */
export interface StreamedBody {
  /** About how long it is, and so how much memory its source holds. */
  readonly length: number;
  chunks(): Iterable<string>;
}

export interface Reply {
  readonly status: number;
  /** Lower-case names. */
  readonly headers: Readonly<Record<string, string>>;
  /** Text is compressed for clients that accept it. Bytes are sent as they are. */
  readonly body: string | Buffer | StreamedBody;
  /** Is told the status that the client gets, which is another where the server has no room for the body. */
  readonly count?: (status: number) => void;
}

/** Answers GET and HEAD for one path. */
export type Route = (request: RouteRequest) => Reply | Promise<Reply>;
export type Routes = ReadonlyMap<string, Route>;

export function textReply(status: number, message: string, headers?: Reply['headers']): Reply {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8', ...headers }, body: `${message}\n` };
}

/** A refusal that the client may try again. */
export function busyReply(status: 429 | 503, message: string, retryAfterSeconds = 1): Reply {
  return textReply(status, `${message}; try again later`, { 'retry-after': String(retryAfterSeconds) });
}
