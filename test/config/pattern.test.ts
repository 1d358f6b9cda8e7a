import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test, vi } from 'vitest';
import onDemand from '../../src/dependencies/on-demand.cjs';
import { agentFlags } from '../../src/flags/all.js';
import { compilePattern } from '../../src/config/pattern.js';
import { parseSizeBytes } from '../../src/config/values.js';

// The meanings are those of RE2's syntax page.
test.each([
  ['(?i)^eth', 'ETH0', 'veth'],
  ['^(?i)eth', 'ETH0', 'veth'],
  ['^sd[[:alpha:]][[:digit:]]+$', 'sda12', 'sd:1'],
  ['\\Alo\\z', 'lo', 'lo0'],
  ['^\\Qa.b[\\E$', 'a.b[', 'axb['],
  ['^(?!veth)', 'eth0', 'veth0'],
  ['a(?i)b', 'aB', 'AB'],
  ['^[[:^digit:]]$', 'a', '1'],
  ['^a.b$', 'a\rb', 'a\nb'],
  ['^[]a]+$', ']a', 'b'],
  ['^[^]]$', 'a', ']'],
  ['^\\pL+\\-\\p{Greek}$', 'zü-α', 'z1-α'],
  ['^\\x{e9}$', 'é', 'e'],
  ['^[a\\-c]$', '-', 'b'],
  ['^/(dev|proc)($|/)', '/dev/shm', '/devices'],
])('%s matches %s and not %s', (pattern, hit, miss) => {
  expect([compilePattern(pattern).test(hit), compilePattern(pattern).test(miss)]).toEqual([true, false]);
});

test('captures are numbered as in Go, passing over brackets that capture nothing', () => {
  const pattern = compilePattern('\\((?:x)[(](a(?P<inner>b))(?<c>c)|(?P<c>d)');
  expect(pattern.captureNames).toEqual(['', '', 'inner', 'c', 'c']);
  expect([...(pattern.exec('(x(abc') ?? [])]).toEqual(['(x(abc', 'ab', 'b', 'c', undefined]);
  expect(compilePattern('-n (?P<name>\\S+)').exec('run -n web')?.[1]).toBe('web');
});

test.each(['(a+)+(?P<last>b)', 'a*a*a*(b)', '(?i)(?:A){1,40}(B)'])(
  '%s ends on a long text, and finds a match at its far end',
  (source) => {
    const pattern = compilePattern(source);
    const text = 'a'.repeat(20_000);
    expect(pattern.exec(text)).toBeUndefined();
    expect(pattern.exec(`${text}b`)?.at(-1)).toBe('b');
  },
);

test("a plain pattern does not load re2js, and no flag's default is anything else", () => {
  const load = vi.spyOn(onDemand, 're2js');
  for (const { placeholder, defaults } of agentFlags) {
    if (placeholder === 'REGEXP')
      for (const source of defaults) compilePattern(source).test('/var/lib/'.padEnd(100, 'x'));
  }
  expect(load).not.toHaveBeenCalled();
  compilePattern('(?i)a');
  expect(load).toHaveBeenCalled();
});

test('whichever engine runs it, a pattern matches as it does in re2js', () => {
  const token = fc.constantFrom(
    ...'a b . * + ? *? | ^ $ ( (?: ) [ab] [^a] [a-c] \\d \\w \\. \\/ {2} {1,2} { } ] - é'.split(' '),
  );
  const text = fc.string({ unit: fc.constantFrom(...'abc1./\n\r{é😀'), maxLength: 6 });
  const outcome = (match: () => unknown) => {
    try {
      return match();
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(fc.array(token, { maxLength: 7 }), text, (tokens, subject) => {
      const source = tokens.join('');
      const expected = outcome(() => {
        const matcher = RE2JS.compile(source).matcher(subject);
        return matcher.find()
          ? Array.from({ length: matcher.groupCount() + 1 }, (_, number) => matcher.group(number) ?? undefined)
          : undefined;
      });
      expect(outcome(() => compilePattern(source).exec(subject)?.slice())).toEqual(expected);
    }),
    { seed: 1, numRuns: 30_000 },
  );
});

test.each(['[[:nope:]]', '[a', '*', 'a{1001}', 'x'.repeat(20_000)])('a bad pattern is refused (%#)', (pattern) => {
  expect(() => compilePattern(pattern)).toThrow(/^bad pattern "/);
});

test('sizes are in powers of 1,024', () => {
  expect(['10', '1KB', '1.5MiB', '2g'].map(parseSizeBytes)).toEqual([10, 1024, 1.5 * 2 ** 20, 2 ** 31]);
  expect(() => parseSizeBytes('lots')).toThrow('expected a size');
});
