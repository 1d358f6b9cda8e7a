import { expect, test } from 'vitest';
import { pageSizeBytes } from '../../../src/host/own-process.js';
import { parseTaskStat } from '../../../src/linux/process/process-stat.js';
import { statLine } from '../../support/fake-processes.js';

test('takes each field from its place in proc(5)', () => {
  const line = statLine(7, { parent: 2, minorFaults: 10, majorFaults: 12, user: 14, system: 15, residentPages: 24 });
  expect(parseTaskStat(line, 7)).toEqual({
    pid: 7,
    parentPid: 2,
    name: 'app',
    state: 'S',
    isKernelThread: false,
    minorFaults: 10,
    majorFaults: 12,
    userTicks: 14,
    systemTicks: 15,
    priority: 25,
    nice: 5,
    threadCount: 1,
    startTicks: 100,
    virtualBytes: 8192,
    residentBytes: 24 * pageSizeBytes(),
    cpu: 3,
    ioWaitTicks: 0,
  });
});

test.each(['a) b', '(sd-pam)', 'x) R 9 9 9', 'two\nlines', ''])('reads the name %j', (name) => {
  expect(parseTaskStat(statLine(7, { name, parent: 1 }), 7)).toMatchObject({ name, state: 'S', parentPid: 1 });
});

test.each([
  ['no name', '7 app S 1'],
  ['no end of the name', '7 (app S 1'],
  ['too few fields', '7 (app) S 1 1 1\n'],
  ['a cut inside the last field that is needed', statLine(7, { residentPages: 12345 }).replace(/45 .*/s, '')],
  ['a word for a number', statLine(7, { user: 77 }).replace('77', 'x')],
  ['a line break inside a number', statLine(7, { system: 77 }).replace('77', '7\n7')],
  ['a line break inside the last number needed', statLine(7, { residentPages: 12345 }).replace('345', '\n345')],
])('refuses a line with %s', (_, line) => {
  expect(parseTaskStat(line, 7)).toBeUndefined();
});
