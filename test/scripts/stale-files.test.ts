import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { staleFiles, writeFiles } from '../../scripts/stale-files.js';
import { fakeHost } from '../support/fake-host.js';

test('changed, missing and left-over files are stale until they are written', () => {
  const { root } = fakeHost({ '/a/same.json': '1', '/a/changed.json': '2', '/a/left.json': '3', '/a/source.ts': '4' });
  const wanted = new Map(Object.entries({ 'a/same.json': '1', 'a/changed.json': 'two', 'b/missing.json': '5' }));
  const stale = staleFiles(root, wanted, ['a', 'b']);
  expect([...stale.keys()]).toEqual(['a/changed.json', 'b/missing.json', 'a/left.json']);
  writeFiles(root, stale);
  expect(staleFiles(root, wanted, ['a', 'b']).size).toBe(0);
  expect(readdirSync(`${root}/a`)).toEqual(['changed.json', 'same.json', 'source.ts']);
});
