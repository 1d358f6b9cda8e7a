// A short run of scripts/fuzz.ts. A parser that hangs runs into the test's time limit.
import { expect, test } from 'vitest';
import { tempFolder } from '../support/fake-host.js';
import { hostTargets } from '../support/fuzz/host-targets.js';
import { inputTargets } from '../support/fuzz/input-targets.js';
import { problemsOf } from '../support/fuzz/target.js';

test('a damaged file of the host gives facts or a fault', { timeout: 180_000 }, async () => {
  const targets = await hostTargets(tempFolder());
  expect(targets.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['/proc/stat', '/proc/1/net/tcp', '/var/lib/dpkg/status', '/opt/flexlm/license.dat']),
  );
  expect(await problemsOf(targets)).toEqual([]);
});

test('damaged input from an operator or a peer is taken, or refused in one line', { timeout: 180_000 }, async () => {
  expect(await problemsOf(inputTargets(tempFolder()), () => 40)).toEqual([]);
});
