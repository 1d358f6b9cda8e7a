import { expect, test } from 'vitest';
import { kernelHung } from '../../../src/collectors/kernel/kernel-hung.js';
import { collect } from '../../support/collect.js';

test.each([
  ['3\n', { node_kernel_hung_tasks_total: 3 }, 0],
  ['many\n', {}, 1],
])('reads a count of %j', async (text, expected, errors) => {
  const { series, errorCount } = await collect(kernelHung, { '/proc/sys/kernel/hung_task_detect_count': text });
  expect(series).toEqual(expected);
  expect(errorCount).toBe(errors);
});
