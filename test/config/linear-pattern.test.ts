import { expect, test } from 'vitest';
import { compileLinearPattern, MAX_BACKTRACKED_LENGTH } from '../../src/config/linear-pattern.js';

test('finishes where backtracking would take for ever, and finds a match at the far end', () => {
  const pattern = compileLinearPattern('(a+)+(?P<last>b)');
  const text = 'a'.repeat(20_000);
  expect(pattern.exec(text)).toBeNull();
  expect(pattern.exec(`${text}b`)?.[2]).toBe('b');
});

test('numbers the captures, passing over brackets that capture nothing', () => {
  expect(compileLinearPattern('\\((?:x)[(](a(?P<inner>b))(?P<c>c)').captureNames).toEqual(['', '', 'inner', 'c']);
});

test('searches only the start of the text with a pattern that has to backtrack', () => {
  const pattern = compileLinearPattern('(?i)(?:java){1,40}');
  expect(pattern.exec('JAVA')?.[0]).toBe('JAVA');
  expect(pattern.exec(`${' '.repeat(MAX_BACKTRACKED_LENGTH)}JAVA`)).toBeNull();
});
