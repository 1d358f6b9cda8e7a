import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBlocks } from '../../src/host/blocks.js';

function blocksOf(text: string, separator: string, bytesPerRead: number): string[] {
  const file = Buffer.from(text);
  const readAt = (into: Buffer, position: number) => file.subarray(position, position + bytesPerRead).copy(into);
  return Array.from(readBlocks(readAt, separator), String);
}

test('no byte is lost and no record split, however short the reads', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 100_000 }), { maxLength: 5 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1000, max: 200_000 }), (recordSizes, bytesPerRead) => {
      const text = recordSizes.map((size, index) => String(index).repeat(size)).join('\n\n');
      const blocks = blocksOf(text, '\n\n', bytesPerRead);
      expect(blocks.join('') === text).toBe(true);
      expect(blocks.slice(0, -1).every((block) => block.endsWith('\n\n'))).toBe(true);
    }),
  );
});

test('refuses a record over the limit', () => {
  expect(() => blocksOf('x'.repeat(2 ** 24 + 1), '\n', 2 ** 24)).toThrow('larger than the limit of 16777216 bytes');
});
