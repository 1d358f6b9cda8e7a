import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeReply, MAX_DEPTH, MAX_MESSAGE_BYTES, messageLength } from '../../src/host/dbus/wire.js';
import { encodeMessage, signatureOf, text, variant, type Typed } from '../support/dbus.js';

const RANGES = {
  y: [0, 255],
  n: [-32768, 32767],
  q: [0, 65535],
  i: [-(2 ** 31), 2 ** 31 - 1],
  u: [0, 2 ** 32 - 1],
  x: [-(2 ** 52), 2 ** 52],
  t: [0, 2 ** 52],
};

const { value: typed } = fc.letrec<{ value: Typed }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      ...Object.entries(RANGES).map(([type, [min, max]]) =>
        fc.integer({ min, max }).map((value) => ({ type, value }) as Typed),
      ),
    ),
    fc.double({ noNaN: true }).map((value): Typed => ({ type: 'd', value })),
    fc.boolean().map((value): Typed => ({ type: 'b', value })),
    fc.string({ unit: 'grapheme' }).map(text),
    tie('value').map(variant),
    fc.array(tie('value'), { minLength: 1, maxLength: 4 }).map((value): Typed => ({ type: '(', value })),
    fc
      .tuple(tie('value'), fc.nat(3))
      .map(([item, count]): Typed => ({ type: 'a', of: signatureOf(item), value: Array(count).fill(item) })),
  ),
}));
const bodies = fc.array(typed, { maxLength: 3 });

const plain = ({ type, value }: Typed): unknown =>
  type === 'v' ? plain(value) : Array.isArray(value) ? value.map(plain) : value;

test('any values come back as they were written, in either byte order', () => {
  fc.assert(
    fc.property(bodies, fc.boolean(), (body, isBigEndian) => {
      const message = encodeMessage(7, body, { isBigEndian });
      expect(messageLength(message)).toBe(message.length);
      expect(decodeReply(message)).toEqual({ serial: 7, errorName: undefined, body: body.map(plain) });
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a damaged message is read or refused with a reason, and a cut one is refused', () => {
  fc.assert(
    fc.property(bodies, fc.nat(), fc.nat(255), (body, place, byte) => {
      const message = encodeMessage(7, body);
      if (body.length > 0) expect(() => decodeReply(message.subarray(0, -1))).toThrow('cut short');
      message[place % message.length] = byte;
      try {
        decodeReply(message);
      } catch (error) {
        expect((error as Error).message).toContain('D-Bus');
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('there are limits on size and nesting, and no array of nothing', () => {
  const huge = encodeMessage(7, []);
  huge.writeUInt32LE(MAX_MESSAGE_BYTES, 4);
  expect(() => messageLength(huge)).toThrow('larger than');
  const nested = (depth: number): Typed => (depth === 0 ? text('x') : variant(nested(depth - 1)));
  expect(decodeReply(encodeMessage(7, [nested(MAX_DEPTH)]))?.body).toEqual(['x']);
  expect(() => decodeReply(encodeMessage(7, [nested(MAX_DEPTH + 1)]))).toThrow('nested');
  expect(() => decodeReply(encodeMessage(7, [{ type: 'a', of: '()', value: [text('x')] }]))).toThrow('signature');
});

test('a signal is passed over', () => {
  expect(decodeReply(encodeMessage(7, [text(':1.7')], { type: 4 }))).toBeUndefined();
});
