// A D-Bus writer from the specification, which shares no code with the agent, and a bus that a test scripts.
import { mkdirSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { onTestFinished } from 'vitest';

/** A value with its type. An array gives its items' signature, because it may have none. */
export type Typed =
  | { type: 'y' | 'n' | 'q' | 'i' | 'u' | 'x' | 't' | 'd'; value: number }
  | { type: 'b'; value: boolean }
  | { type: 's' | 'o' | 'g'; value: string }
  | { type: 'v'; value: Typed }
  | { type: '('; value: Typed[] }
  | { type: 'a'; of: string; value: Typed[] };

export const text = (value: string): Typed => ({ type: 's', value });
export const struct = (...value: Typed[]): Typed => ({ type: '(', value });
export const variant = (value: Typed): Typed => ({ type: 'v', value });

export function signatureOf(item: Typed): string {
  return item.type === 'a'
    ? `a${item.of}`
    : item.type === '('
      ? `(${item.value.map(signatureOf).join('')})`
      : item.type;
}

const SIZES: Record<string, number> = { y: 1, g: 1, v: 1, n: 2, q: 2, x: 8, t: 8, d: 8, '(': 8 };

export function encodeMessage(
  serial: number,
  body: Typed[],
  { errorName = '', isBigEndian = false, type = 2 } = {},
): Buffer {
  const bytes: number[] = [];
  const pad = (code: string) => bytes.push(...Array(-bytes.length & ((SIZES[code] ?? 4) - 1)).fill(0));
  const numberBytes = (code: string, value: number) => {
    const all = Buffer.alloc(8);
    if (code === 'd') all.writeDoubleLE(value);
    else all.writeBigUInt64LE(value === 2 ** 64 ? 2n ** 64n - 1n : BigInt.asUintN(64, BigInt(value)));
    const own = [...all.subarray(0, SIZES[code] ?? 4)];
    return isBigEndian ? own.reverse() : own;
  };
  const write = (item: Typed): void => {
    pad(item.type);
    if (item.type === '(') item.value.forEach(write);
    else if (item.type === 'v') [{ type: 'g', value: signatureOf(item.value) } as const, item.value].forEach(write);
    else if (item.type === 'a') {
      const lengthAt = bytes.push(0, 0, 0, 0) - 4;
      const start = pad(item.of.charAt(0));
      item.value.forEach(write);
      bytes.splice(lengthAt, 4, ...numberBytes('u', bytes.length - start));
    } else if (typeof item.value === 'string') {
      bytes.push(
        ...numberBytes(item.type === 'g' ? 'y' : 'u', Buffer.byteLength(item.value)),
        ...Buffer.from(item.value),
        0,
      );
    } else bytes.push(...numberBytes(item.type, Number(item.value)));
  };
  const field = (code: number, value: Typed) => struct({ type: 'y', value: code }, variant(value));
  const fields = [
    field(5, { type: 'u', value: serial }),
    field(8, { type: 'g', value: body.map(signatureOf).join('') }),
  ];
  bytes.push(isBigEndian ? 0x42 : 0x6c, errorName ? 3 : type, 0, 1, 0, 0, 0, 0, ...numberBytes('u', 1));
  write({ type: 'a', of: '(yv)', value: errorName ? [...fields, field(4, text(errorName))] : fields });
  const bodyAt = pad('(');
  body.forEach(write);
  bytes.splice(4, 4, ...numberBytes('u', bytes.length - bodyAt));
  return Buffer.from(bytes);
}

/** A call is given as its texts, such as path, interface, member, destination and arguments. A string is an error's name. */
export type Script = (words: string[]) => Typed[] | string | undefined;

/** Undefined from the script leaves a call unanswered. Call it inside a test. */
export async function startBus(path: string, script: Script) {
  const bus = { script, calls: [] as string[][], sockets: new Set<Socket>() };
  const server = createServer((socket) => {
    bus.sockets.add(socket.on('close', () => bus.sockets.delete(socket)).on('error', () => undefined));
    let pending = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      if (chunk[0] === 0 && chunk.includes('AUTH EXTERNAL')) return void socket.write('OK 0123\r\n');
      // Like systemd's own socket, which overlooks a call that comes in one read with BEGIN.
      if (chunk.indexOf('BEGIN\r\n') === 0) return;
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 16) {
        const length = Math.ceil((16 + pending.readUInt32LE(12)) / 8) * 8 + pending.readUInt32LE(4);
        if (pending.length < length) return;
        const words = [...(pending.toString('latin1', 16, length).match(/(?<=\0\0\0)[\w/.]{4,}(?=\0)/g) ?? [])];
        const answer = words.includes('Hello') ? [text(':1.7')] : bus.script(words);
        bus.calls.push(words);
        const serial = pending.readUInt32LE(8);
        if (typeof answer === 'string')
          socket.write(encodeMessage(serial, [text('no')], { errorName: `org.freedesktop.DBus.Error.${answer}` }));
        else if (answer !== undefined) socket.write(encodeMessage(serial, answer));
        pending = pending.subarray(length);
      }
    });
  });
  mkdirSync(dirname(path), { recursive: true });
  await new Promise<void>((resolve) => server.listen(path, resolve));
  onTestFinished(() => void server.close());
  return bus;
}
