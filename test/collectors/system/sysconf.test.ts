import { expect, test } from 'vitest';
import { sysconf } from '../../../src/collectors/system/sysconf.js';
import { collect, only } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('gives limits in base units, and none where there is none', async () => {
  const limits = lines(
    'Limit                     Soft Limit           Hard Limit           Units     ',
    'Max cpu time              unlimited            unlimited            seconds   ',
    'Max stack size            8388608              unlimited            bytes     ',
    'Max open files            1024                 524288               files     ',
    'Max nice priority         0                    5                    ',
    'Max realtime timeout      200000               unlimited            us        ',
  );
  const { series, errorCount } = await collect(sysconf, { '/proc/self/limits': limits });
  expect(only(series, /user_limit/)).toEqual({
    'sysinfo_user_limit_soft{resource="stack_size_bytes"}': 8_388_608,
    'sysinfo_user_limit_soft{resource="open_files"}': 1024,
    'sysinfo_user_limit_hard{resource="open_files"}': 524_288,
    'sysinfo_user_limit_soft{resource="nice_priority"}': 0,
    'sysinfo_user_limit_hard{resource="nice_priority"}': 5,
    'sysinfo_user_limit_soft{resource="realtime_timeout_seconds"}': 0.2,
  });
  expect(errorCount).toBe(0);
});
