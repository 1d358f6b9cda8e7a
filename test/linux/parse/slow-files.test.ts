import { expect, test } from 'vitest';
import { readSlowFiles } from '../../../src/linux/parse/slow-files.js';
import { fakeHost } from '../../support/fake-host.js';
import { hangingFile } from '../../support/hang.js';

test('goes on past a missing file and stops at one that hangs', async () => {
  const { host, faults } = fakeHost({ '/sys/a': 1, '/sys/c': hangingFile(), '/sys/d': 4 });
  expect(await readSlowFiles(host, ['/sys/a', '/sys/b', '/sys/c', '/sys/d'])).toEqual(['1', undefined]);
  expect(faults).toEqual(['/sys/c: no answer in time']);
});
