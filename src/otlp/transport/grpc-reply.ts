// What a gRPC receiver's reply means.
import { unescape } from 'node:querystring';
import { bytesAt, fieldsOf, numberAt } from '../encoding/wire.js';
import {
  gunzipStart,
  interpretHttp,
  MAX_REPLY_BYTES,
  meansTooLarge,
  notOtlp,
  protobufSuccess,
  type Outcome,
  type Reply,
} from './reply.js';

export const FRAME_HEADER_BYTES = 5;

/** By number. */
const CODES =
  `OK CANCELLED UNKNOWN INVALID_ARGUMENT DEADLINE_EXCEEDED NOT_FOUND ALREADY_EXISTS PERMISSION_DENIED RESOURCE_EXHAUSTED
  FAILED_PRECONDITION ABORTED OUT_OF_RANGE UNIMPLEMENTED INTERNAL UNAVAILABLE DATA_LOSS UNAUTHENTICATED`.split(/\s+/);

const RETRIED_CODES = new Set([
  // The specification's.
  ...['CANCELLED', 'DEADLINE_EXCEEDED', 'ABORTED', 'OUT_OF_RANGE', 'UNAVAILABLE', 'DATA_LOSS'],
  // About the credentials or the address, whatever the request holds.
  ...['UNAUTHENTICATED', 'PERMISSION_DENIED', 'UNIMPLEMENTED', 'NOT_FOUND'],
]);

export function interpretGrpc(reply: Reply): Outcome {
  const { status, header, body } = reply;
  // The status follows the message, and so is not reached where that is over the limit.
  const isCutShort = body.length > MAX_REPLY_BYTES && header('content-type')?.startsWith('application/grpc') === true;
  const number = header('grpc-status') ?? (isCutShort ? '0' : undefined);
  // A proxy has answered in the receiver's place.
  if (number === undefined) return status < 300 ? notOtlp(reply) : interpretHttp(reply);
  const code = CODES[Number(number)] ?? 'UNKNOWN';
  if (code === 'OK') {
    const message = body.subarray(FRAME_HEADER_BYTES);
    return protobufSuccess(body[0] === 1 ? gunzipStart(message) : message);
  }
  const detail = unescape(header('grpc-message') ?? '');
  const problem = `status ${code}${detail === '' ? '' : `: ${detail}`}`;
  const afterMillis = retryDelayMillis(Buffer.from(header('grpc-status-details-bin') ?? '', 'base64'));
  if (RETRIED_CODES.has(code) || (code === 'RESOURCE_EXHAUSTED' && afterMillis !== undefined))
    return { kind: 'retry', problem, afterMillis };
  return { kind: code === 'RESOURCE_EXHAUSTED' && meansTooLarge(detail) ? 'too large' : 'refused', problem };
}

/** A google.rpc.Status has details of any type in field 3. RetryInfo holds a Duration of seconds and nanoseconds. */
function retryDelayMillis(status: Buffer): number | undefined {
  for (const { number, value } of fieldsOf(status)) {
    if (number !== 3 || typeof value === 'number' || !bytesAt(value, 1).toString().endsWith('/google.rpc.RetryInfo'))
      continue;
    const duration = bytesAt(bytesAt(value, 2), 1);
    return numberAt(duration, 1) * 1000 + numberAt(duration, 2) / 1e6;
  }
  return undefined;
}
