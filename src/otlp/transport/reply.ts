// What a receiver's reply means. docs/otlp.md says where this departs from the OTLP specification, and why.
import { constants, gunzipSync } from 'node:zlib';
import { bytesAt, fieldsOf, numberAt } from '../encoding/wire.js';

export const MAX_REPLY_BYTES = 4 * 2 ** 20;
const MAX_QUOTED_BYTES = 16 * 1024;

export interface Reply {
  readonly status: number;
  readonly header: (name: string) => string | undefined;
  /** Only its start, where it was over the limit or cut short. */
  readonly body: Buffer;
}

export type Outcome =
  | { readonly kind: 'accepted'; readonly rejectedPoints: number; readonly problem: string | undefined }
  /** The fault may be the request's or the receiver's. */
  | { readonly kind: 'refused' | 'too large'; readonly problem: string }
  /** The fault is not the request's. */
  | { readonly kind: 'retry'; readonly problem: string; readonly afterMillis?: number };

/** The specification's four, a time-out, and those about the credentials or the address, whatever the request holds. */
const RETRIED_STATUSES = new Set([429, 502, 503, 504, 408, 401, 403, 404, 405, 407]);

export function interpretHttp(reply: Reply): Outcome {
  const { status } = reply;
  if (status >= 200 && status < 300) return interpretSuccess(reply);
  if (status >= 300 && status < 400) return { kind: 'retry', problem: `status ${status}: redirects are not followed` };
  const detail = isProtobuf(reply) ? oneLine(bytesAt(reply.body, 2)) : oneLine(reply.body);
  const problem = `status ${status}${detail === '' ? '' : `: ${detail}`}`;
  // The Collector and VictoriaMetrics answer 400 to a body that is over their limit.
  if (status === 413 || (status === 400 && meansTooLarge(detail))) return { kind: 'too large', problem };
  if (!RETRIED_STATUSES.has(status)) return { kind: 'refused', problem };
  return { kind: 'retry', problem, afterMillis: parseRetryAfter(reply.header('retry-after'), reply.header('date')) };
}

export function meansTooLarge(message: string): boolean {
  return /too large|too big|larger than max|exceeds max/i.test(message);
}

/** Seconds, or a date. A date counts from the reply's own, since this host's clock may be wrong. */
export function parseRetryAfter(text = '', replyDate = ''): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) * 1000;
  const millis = /^[a-z]{3}/i.test(text) ? Date.parse(text) - (Date.parse(replyDate) || Date.now()) : NaN;
  return Number.isNaN(millis) ? undefined : Math.max(0, millis);
}

function isProtobuf({ header }: Reply): boolean {
  return header('content-type')?.includes('protobuf') === true;
}

/** A portal or a proxy answers 200 too. So the body must be OTLP's, or none, or a word of assent. */
function interpretSuccess(reply: Reply): Outcome {
  const start = oneLine(reply.body);
  const [firstField] = fieldsOf(reply.body.subarray(0, 16));
  if (!start.startsWith('<') && (isProtobuf(reply) || (firstField?.number === 1 && start.includes('\b'))))
    return protobufSuccess(reply.body);
  if (/^(?:$|\{|null$|"?(?:ok|accepted|success)\b)/i.test(start)) return jsonSuccess(reply.body.toString());
  return notOtlp(reply);
}

export function notOtlp({ status, header, body }: Reply): Outcome {
  const type = header('content-type') ?? 'no content type';
  return { kind: 'retry', problem: `status ${status}, but not from an OTLP receiver (${type}): ${oneLine(body)}` };
}

/** Of an ExportMetricsServiceResponse. */
export function protobufSuccess(body: Buffer): Outcome {
  const partial = bytesAt(body, 1);
  const count = numberAt(partial, 1);
  // A negative count reads as nearly 2^64.
  return accepted(count < 2 ** 63 ? count : 0, oneLine(bytesAt(partial, 2)));
}

/** Searched and not parsed, since the text may be cut short. A 64-bit count is a string. */
function jsonSuccess(text: string): Outcome {
  const count = /"rejected(?:DataPoints|_data_points)"\s{0,9}:\s{0,9}"?(\d{1,18})/.exec(text)?.[1];
  const message = /"error(?:Message|_message)"\s{0,9}:\s{0,9}"((?:[^"\\]|\\.){0,4096})/.exec(text)?.[1] ?? '';
  return accepted(Number(count ?? 0), message.replace(/\\(["\\/])/g, '$1'));
}

function accepted(rejectedPoints: number, message: string): Outcome {
  return { kind: 'accepted', rejectedPoints, problem: message || (rejectedPoints > 0 ? 'no reason given' : undefined) };
}

function oneLine(bytes: Buffer): string {
  return bytes.toString('utf8', 0, MAX_QUOTED_BYTES).replace(/\s+/g, ' ').trim();
}

/** The status stands whatever becomes of the body. Leaving the loop early ends the reply's stream. */
export async function readBody(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of body) {
      chunks.push(chunk);
      if ((length += chunk.length) > MAX_REPLY_BYTES) break;
    }
  } catch {
    // What has come may still say how many points were rejected.
  }
  return Buffer.concat(chunks);
}

/** Deflate packs about a thousand bytes into one at most, so this much stays within the limit on a reply. */
export function gunzipStart(bytes: Buffer): Buffer {
  return gunzipSync(bytes.subarray(0, MAX_REPLY_BYTES / 1024), { finishFlush: constants.Z_SYNC_FLUSH });
}
