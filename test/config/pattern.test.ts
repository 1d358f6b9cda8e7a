import { expect, test } from 'vitest';
import { compilePattern } from '../../src/config/pattern.js';
import { parseSizeBytes } from '../../src/config/values.js';

// The meanings are those of RE2's syntax page.
test.each([
  ['(?i)^eth', 'ETH0', 'veth'],
  ['^(?i)eth', 'ETH0', 'veth'],
  ['^sd[[:alpha:]][[:digit:]]+$', 'sda12', 'sd:1'],
  ['\\Alo\\z', 'lo', 'lo0'],
  ['^\\Qa.b[\\E$', 'a.b[', 'axb['],
  ['^[]a]+$', ']a', 'b'],
  ['^[^]]$', 'a', ']'],
  ['^\\pL+\\-\\p{Greek}$', 'zü-α', 'z1-α'],
  ['^\\x{e9}$', 'é', 'e'],
  ['^[a\\-c]$', '-', 'b'],
  ['^/(dev|proc)($|/)', '/dev/shm', '/devices'],
])('%s matches %s and not %s', (pattern, hit, miss) => {
  expect([compilePattern(pattern).test(hit), compilePattern(pattern).test(miss)]).toEqual([true, false]);
});

test("Go's named groups keep their names", () => {
  expect(compilePattern('-n (?P<name>\\S+)').exec('run -n web')?.groups?.name).toBe('web');
});

test.each(['[[:nope:]]', '[a', '*', 'a(?i)b', 'x'.repeat(20_000)])('a bad pattern is refused (%#)', (pattern) => {
  expect(() => compilePattern(pattern)).toThrow(/^bad pattern "/);
});

test('sizes are in powers of 1,024', () => {
  expect(['10', '1KB', '1.5MiB', '2g'].map(parseSizeBytes)).toEqual([10, 1024, 1.5 * 2 ** 20, 2 ** 31]);
  expect(() => parseSizeBytes('lots')).toThrow('expected a size');
});
