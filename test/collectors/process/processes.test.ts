import { expect, test } from 'vitest';
import { processes } from '../../../src/collectors/process/processes.js';
import { collect } from '../../support/collect.js';
import { fakeProcesses } from '../../support/fake-processes.js';

test('counts processes and threads by state', async () => {
  const { series } = await collect(processes, {
    ...fakeProcesses({ 1: {}, 2: { state: 'Z' }, 3: { threads: { 3: {}, 4: { state: 'R' }, 5: { state: 'D' } } } }),
    '/proc/sys/kernel/pid_max': 32768,
    '/proc/sys/kernel/threads-max': 7801,
  });
  expect(series).toEqual({
    node_processes_max_processes: 32768,
    node_processes_max_threads: 7801,
    node_processes_pids: 3,
    node_processes_threads: 5,
    'node_processes_state{state="S"}': 2,
    'node_processes_state{state="Z"}': 1,
    'node_processes_threads_state{thread_state="S"}': 2,
    'node_processes_threads_state{thread_state="Z"}': 1,
    'node_processes_threads_state{thread_state="R"}': 1,
    'node_processes_threads_state{thread_state="D"}': 1,
  });
});

test('a process that has gone is no fault, and a malformed one costs only itself', async () => {
  const tree = { ...fakeProcesses({ 1: {} }), '/proc/2/': '', '/proc/3/stat': '', '/proc/4/stat': '4 (x) S\n' };
  const { series, errorCount } = await collect(processes, tree);
  expect([series.node_processes_pids, errorCount]).toEqual([1, 1]);
});

test('gives nothing without procfs', async () => {
  expect(await collect(processes, {})).toMatchObject({ series: {}, success: true });
});
