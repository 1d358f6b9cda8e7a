// The part of the D-Bus wire format that a client needs to call methods with text arguments and read their replies.
// See "Message Protocol" in the D-Bus specification.

/** A struct or a dictionary entry is an array, and a variant is its content. 64-bit numbers are the nearest doubles. */
export type DbusValue = string | number | boolean | readonly DbusValue[];

export interface MethodCall {
  readonly destination: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly args?: readonly string[];
}

export interface Reply {
  /** Of the call that it answers. */
  readonly serial: number;
  readonly errorName: string | undefined;
  readonly body: readonly DbusValue[];
}

/** A list of some 70,000 units. The specification allows 128 MiB. */
export const MAX_MESSAGE_BYTES = 16 * 2 ** 20;
export const MAX_DEPTH = 16;
export const FIXED_HEADER_BYTES = 16;

const [LITTLE_ENDIAN, BIG_ENDIAN] = [0x6c, 0x42];
const TYPE = { call: 1, reply: 2, error: 3 };
const FIELD = { path: 1, interface: 2, member: 3, errorName: 4, replySerial: 5, destination: 6, signature: 8 };
/** The bus would otherwise start a service that is not running. */
const NO_AUTO_START = 0x2;

const alignTo = (offset: number, alignment: number): number => (offset + alignment - 1) & -alignment;

export function encodeCall(serial: number, call: MethodCall): Buffer {
  const { args = [] } = call;
  const texts = [call.path, call.interface, call.member, call.destination, ...args];
  // Each text has at most 16 bytes around it, and 3 for each of its UTF-16 units.
  const bytes = Buffer.alloc(32 + texts.reduce((room, text) => room + 3 * text.length + 17, 0));
  let at = FIXED_HEADER_BYTES;
  const writeText = (text: string): void => {
    at = alignTo(at, 4);
    const length = bytes.write(text, at + 4);
    at = bytes.writeUInt32LE(length, at) + length + 1;
  };
  const writeField = (code: number, type: 's' | 'o' | 'g', text: string): void => {
    at = alignTo(at, 8);
    at += bytes.write(String.fromCharCode(code, 1) + type, at) + 1;
    if (type === 'g') at += bytes.write(String.fromCharCode(text.length) + text, at, 'latin1') + 1;
    else writeText(text);
  };
  writeField(FIELD.path, 'o', call.path);
  writeField(FIELD.interface, 's', call.interface);
  writeField(FIELD.member, 's', call.member);
  writeField(FIELD.destination, 's', call.destination);
  if (args.length > 0) writeField(FIELD.signature, 'g', 's'.repeat(args.length));
  bytes.writeUInt32LE(at - FIXED_HEADER_BYTES, 12);
  const bodyAt = (at = alignTo(at, 8));
  args.forEach(writeText);
  bytes.set([LITTLE_ENDIAN, TYPE.call, NO_AUTO_START, 1]);
  bytes.writeUInt32LE(at - bodyAt, 4);
  bytes.writeUInt32LE(serial, 8);
  return bytes.subarray(0, at);
}

/** From the first `FIXED_HEADER_BYTES` of a message. */
export function messageLength(start: Buffer): number {
  if (start[0] !== LITTLE_ENDIAN && start[0] !== BIG_ENDIAN) throw new Error('not a D-Bus message');
  const u32 = (at: number): number => (start[0] === LITTLE_ENDIAN ? start.readUInt32LE(at) : start.readUInt32BE(at));
  const length = Math.ceil((FIXED_HEADER_BYTES + u32(12)) / 8) * 8 + u32(4);
  if (length > MAX_MESSAGE_BYTES) throw new Error(`a D-Bus message is larger than ${MAX_MESSAGE_BYTES} bytes`);
  return length;
}

/** Undefined for a signal or a call, whose body is not looked at. Throws where the message is malformed. */
export function decodeReply(message: Buffer): Reply | undefined {
  if (message[1] !== TYPE.reply && message[1] !== TYPE.error) return undefined;
  const cursor = new Cursor(message, 12);
  const [entries] = cursor.readAll('a(yv)');
  const fields = new Map(entries as readonly (readonly [number, DbusValue])[]);
  const [serial, errorName, signature = ''] = [FIELD.replySerial, FIELD.errorName, FIELD.signature].map((code) =>
    fields.get(code),
  );
  if (typeof serial !== 'number' || typeof signature !== 'string') throw new Error('a D-Bus reply has a bad header');
  cursor.take(8, 0);
  return {
    serial,
    errorName: message[1] === TYPE.error ? String(errorName) : undefined,
    body: cursor.readAll(signature),
  };
}

interface Type {
  readonly code: string;
  readonly members: readonly Type[];
}

/** Of each type, in bytes. That is also the size of a number. */
const ALIGNMENTS: Readonly<Record<string, number>> = Object.fromEntries(
  Object.entries({ ygv: 1, nq: 2, biuhsoa: 4, 'xtd({': 8 }).flatMap(([codes, bytes]) =>
    Array.from(codes, (code) => [code, bytes]),
  ),
);

function parseSignature(signature: string): Type[] {
  let at = 0;
  const parseUntil = (end: string | undefined): Type[] => {
    const types: Type[] = [];
    while (signature[at] !== end) types.push(parseType());
    at++;
    // An empty struct would take no bytes, and an array of them would never end.
    if (end !== undefined && types.length === 0) throw new Error('a bad D-Bus signature');
    return types;
  };
  const parseType = (): Type => {
    const code = signature[at++] ?? '';
    if (ALIGNMENTS[code] === undefined) throw new Error('a bad D-Bus signature');
    if (code === '(' || code === '{') return { code, members: parseUntil(code === '(' ? ')' : '}') };
    return { code, members: code === 'a' ? [parseType()] : [] };
  };
  // A signature has at most 255 characters, which bounds this recursion.
  if (signature.length > 255) throw new Error('a bad D-Bus signature');
  return parseUntil(undefined);
}

class Cursor {
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;

  constructor(
    private readonly bytes: Buffer,
    private at: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isLittleEndian = bytes[0] === LITTLE_ENDIAN;
  }

  readAll(signature: string, depth = 0): DbusValue[] {
    return parseSignature(signature).map((type) => this.read(type, depth));
  }

  /** Passes the padding and then `length` bytes, and gives where those begin. */
  take(alignment: number, length: number): number {
    const start = alignTo(this.at, alignment);
    if (start + length > this.bytes.length) throw new Error('a D-Bus message is cut short');
    this.at = start + length;
    return start;
  }

  private read({ code, members }: Type, depth: number): DbusValue {
    if (depth > MAX_DEPTH) throw new Error(`a D-Bus value is nested more than ${MAX_DEPTH} deep`);
    switch (code) {
      case 's':
      case 'o':
        return this.readText(this.readNumber('u'));
      case 'g':
        return this.readText(this.readNumber('y'));
      case 'b':
        return this.readNumber('u') !== 0;
      case 'v':
        return this.readAll(this.readText(this.readNumber('y')), depth + 1)[0] ?? [];
      case 'a':
        return this.readArray(members[0] as Type, depth + 1);
      case '(':
      case '{':
        this.take(8, 0);
        return members.map((member) => this.read(member, depth + 1));
      default:
        return this.readNumber(code);
    }
  }

  private readArray(item: Type, depth: number): DbusValue[] {
    const length = this.readNumber('u');
    const end = this.take(ALIGNMENTS[item.code] ?? 1, 0) + length;
    const items: DbusValue[] = [];
    while (this.at < end) items.push(this.read(item, depth));
    return items;
  }

  private readText(length: number): string {
    const start = this.take(1, length + 1);
    return length === 0 ? '' : this.bytes.toString('utf8', start, start + length);
  }

  private readNumber(code: string): number {
    const { view, isLittleEndian } = this;
    const size = ALIGNMENTS[code] ?? 1;
    const at = this.take(size, size);
    if (code === 'u' || code === 'h') return view.getUint32(at, isLittleEndian);
    if (code === 'y') return view.getUint8(at);
    if (code === 'i') return view.getInt32(at, isLittleEndian);
    if (code === 'd') return view.getFloat64(at, isLittleEndian);
    if (size === 2) return code === 'n' ? view.getInt16(at, isLittleEndian) : view.getUint16(at, isLittleEndian);
    return Number(code === 'x' ? view.getBigInt64(at, isLittleEndian) : view.getBigUint64(at, isLittleEndian));
  }
}
