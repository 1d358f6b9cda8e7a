// What a receiver's reply means, by the OTLP specification.
import { JsonMetricsSerializer, ProtobufMetricsSerializer } from '@opentelemetry/otlp-transformer';

export interface Reply {
  readonly status: number;
  readonly header: (name: string) => string | undefined;
  /** Empty where it was over the limit or cut short. */
  readonly body: Buffer;
}

export type Outcome =
  | { readonly kind: 'accepted'; readonly rejectedPoints: number; readonly problem: string | undefined }
  | { readonly kind: 'refused'; readonly problem: string; readonly holdsForAll: boolean }
  | { readonly kind: 'retry'; readonly problem: string; readonly afterMillis?: number };

const RETRYABLE_STATUSES = new Set([429, 502, 503, 504]);

/** Like redirects, these are about the credentials or the address, whatever the request holds. */
const BLANKET_STATUSES = new Set([401, 403, 404, 405, 407]);

export function interpret(reply: Reply): Outcome {
  const { status } = reply;
  if (status >= 200 && status < 300) return { kind: 'accepted', ...partialSuccess(reply) };
  const isRedirect = status >= 300 && status < 400;
  const detail = isRedirect ? 'redirects are not followed' : failureMessage(reply);
  const problem = `status ${status}${detail === '' ? '' : `: ${detail}`}`;
  if (!RETRYABLE_STATUSES.has(status)) {
    return { kind: 'refused', problem, holdsForAll: isRedirect || BLANKET_STATUSES.has(status) };
  }
  return { kind: 'retry', problem, afterMillis: parseRetryAfter(reply.header('retry-after'), reply.header('date')) };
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

function partialSuccess(reply: Reply): { rejectedPoints: number; problem: string | undefined } {
  try {
    const serializer = isProtobuf(reply) ? ProtobufMetricsSerializer : JsonMetricsSerializer;
    // In JSON a 64-bit count is a string, and a faulty receiver may send anything.
    const partial: { rejectedDataPoints?: unknown; errorMessage?: unknown } =
      serializer.deserializeResponse(reply.body).partialSuccess ?? {};
    const rejectedPoints = Math.max(0, Math.floor(Number(partial.rejectedDataPoints)) || 0);
    const message = typeof partial.errorMessage === 'string' ? partial.errorMessage : '';
    return { rejectedPoints, problem: message || (rejectedPoints > 0 ? 'no reason given' : undefined) };
  } catch {
    // The status has said that the request arrived.
    return { rejectedPoints: 0, problem: undefined };
  }
}

function failureMessage(reply: Reply): string {
  const text = isProtobuf(reply) ? statusMessage(reply.body) : reply.body.toString();
  return text.replace(/\s+/g, ' ').trim();
}

/** Field 2 of a google.rpc.Status, which follows the code if there is one. */
function statusMessage(body: Buffer): string {
  const [CODE_TAG, MESSAGE_TAG] = [0x08, 0x12];
  let at = body[0] === CODE_TAG ? 2 : 0;
  if (body[at++] !== MESSAGE_TAG) return '';
  let length = 0;
  for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
    byte = body[at++] ?? 0;
    length += (byte & 0x7f) * scale;
  }
  return body.toString('utf8', at, at + length);
}
