import { expect, test } from 'vitest';
import { parseYaml } from '../../src/config/yaml.js';

test.each([
  ['keys on one line', 'a: '.repeat(10_000)],
  ['keys in braces', `{ ${'a: '.repeat(10_000)} }`],
  ['indentation', Array.from({ length: 5000 }, (_, depth) => `${' '.repeat(depth)}a:\n`).join('')],
])('endless nesting by %s is refused, and does not overflow the stack', (_, text) => {
  expect(() => parseYaml(text, 'a.yml')).toThrow(/^a\.yml.*nested deeper than 32 levels$/);
});

test('many keys beside each other are no nesting', () => {
  const text = `{ ${Array.from({ length: 100 }, (_, index) => `key${index}: 1`).join(', ')} }`;
  expect(parseYaml(text, 'a.yml').kind).toBe('map');
});
