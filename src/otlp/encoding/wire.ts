// Reading protobuf without its schema: enough to cut a request in two, and to read a receiver's reply.

export interface Field {
  readonly number: number;
  /** A varint's number, or the bytes of any other type. */
  readonly value: number | Buffer;
  /** As it stands in the message, with its tag. */
  readonly raw: Buffer;
}

const FIXED_BYTES: Readonly<Record<number, number>> = { 1: 8, 5: 4 };
const [VARINT, LENGTH_DELIMITED] = [0, 2];
const MAX_VARINT_BYTES = 10;

/** It stops at the first that makes no sense. A field that is cut short has the bytes that are there. */
export function fieldsOf(message: Buffer): Field[] {
  const fields: Field[] = [];
  let at = 0;
  const readVarint = (): number => {
    for (let count = 0, value = 0; count < MAX_VARINT_BYTES && at < message.length; count++) {
      const byte = message.readUInt8(at++);
      value += (byte & 0x7f) * 2 ** (7 * count);
      if (byte < 0x80) return value;
    }
    return NaN;
  };
  while (at < message.length) {
    const [start, tag] = [at, readVarint()];
    const size = tag % 8 === VARINT || tag % 8 === LENGTH_DELIMITED ? readVarint() : FIXED_BYTES[tag % 8];
    if (size === undefined || Number.isNaN(size) || tag < 8) break;
    const value = tag % 8 === VARINT ? size : message.subarray(at, (at = Math.min(at + size, message.length)));
    fields.push({ number: Math.floor(tag / 8), value, raw: message.subarray(start, at) });
  }
  return fields;
}

/** Empty where the message lacks the field. */
export function bytesAt(message: Buffer, number: number): Buffer {
  const value = fieldsOf(message).find((field) => field.number === number)?.value;
  return typeof value === 'object' ? value : Buffer.alloc(0);
}

/** 0 where the message lacks the field. */
export function numberAt(message: Buffer, number: number): number {
  const value = fieldsOf(message).find((field) => field.number === number)?.value;
  return typeof value === 'number' ? value : 0;
}
