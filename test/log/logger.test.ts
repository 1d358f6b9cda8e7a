import { expect, test } from 'vitest';
import { createLogger } from '../../src/log/logger.js';

function logger(format: 'logfmt' | 'json') {
  const lines: string[] = [];
  return { lines, log: createLogger({ level: 'info', format, write: (line) => lines.push(line) }) };
}

test('logfmt quotes what needs it, and leaves out what is undefined or below the level', () => {
  const { lines, log } = logger('logfmt');
  log.debug('unseen');
  log.warn('slow mount', { path: '/mnt/a', note: 'a=b "c"', count: 2, none: undefined });
  expect(lines.map((line) => line.replace(/^time=\S+ /, ''))).toEqual([
    'level=WARN msg="slow mount" path=/mnt/a note="a=b \\"c\\"" count=2\n',
  ]);
});

test.each(['logfmt', 'json'] as const)('host text cannot forge a line or reach the terminal in %s', (format) => {
  const { lines, log } = logger(format);
  log.info('fault', { source: 'x\nlevel=ERROR\x1b[2J\u009b\u2028' });
  expect(lines).toHaveLength(1);
  expect(lines[0]).toMatch(/^[ -~]+\n$/);
});

test('JSON lines give the text back', () => {
  const { lines, log } = logger('json');
  log.error('failed', { source: 'a\n\u009bb' });
  expect(JSON.parse(lines[0]!)).toMatchObject({ level: 'ERROR', msg: 'failed', source: 'a\n\u009bb' });
});
