import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/processes.js';

const SOURCE = join(CHECKOUT, 'src');

/** The files that loading `path` loads, by their static imports. */
function loadedWith(path: string, loaded = new Set<string>()): string[] {
  if (!loaded.has(path)) {
    loaded.add(path);
    const imports = readFileSync(join(SOURCE, path), 'utf8').matchAll(
      /^(?:import|export) (?!type )[^;]*?from '(\.[^']+)\.js';/gm,
    );
    for (const [, target] of imports) loadedWith(relative(SOURCE, join(SOURCE, dirname(path), `${target}.ts`)), loaded);
  }
  return [...loaded];
}

test('an agent that only serves /metrics loads no more of reports than their flags', () => {
  const loaded = loadedWith('cli/main.ts').filter((path) => /^(report|probe|ssp|library)\//.test(path));
  expect(loaded.sort()).toEqual(['probe/flags.ts', 'report/flags.ts']);
});

test('importing the library loads nothing', () => {
  expect(loadedWith('index.ts')).toEqual(['index.ts', 'version.ts']);
});
