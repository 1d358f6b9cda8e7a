import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeUtf32, decodeUtf8 } from '../../src/text/code-points.js';

const decode = (bytes: Buffer) => decodeUtf8(bytes, () => '?'.charCodeAt(0));

test.each([
  [
    'the ends of each length',
    '7fc280dfbfe0a080efbfbff0908080f48fbfbf',
    '\x7f\x80\u07ff\u0800\uffff\u{10000}\u{10ffff}',
  ],
  ['spellings that are too long', 'c1bfe09fbff08fbfbf', '?'.repeat(9)],
  ['a surrogate', 'eda080', '???'],
  ['what is beyond Unicode', 'f4908080f8908080', '?'.repeat(8)],
  ['sequences that are cut short', 'e28241f09f98', '??A???'],
])('UTF-8: %s', (_, hex, text) => {
  expect(decode(Buffer.from(hex, 'hex'))).toBe(text);
});

test('finds a stray byte exactly where Node does', () => {
  fc.assert(
    fc.property(fc.uint8Array({ min: 0x70, maxLength: 4 }), (array) => {
      expect(decode(Buffer.from(array)).includes('?')).toBe(!isUtf8(array));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('decodes more characters than one call can take', () => {
  const text = 'aé€😀'.repeat(50_000);
  const points = Uint32Array.from(text, (character) => character.codePointAt(0)!);
  expect(decode(Buffer.from(text)) === text).toBe(true);
  expect(decodeUtf32(Buffer.from(points.buffer), true) === text).toBe(true);
});
