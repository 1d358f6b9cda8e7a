import { expect, test } from 'vitest';
import { schedstat } from '../../../src/collectors/cpu/schedstat.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('converts nanoseconds, passes over domains, and drops short and cut-off rows', async () => {
  const rows = lines('version 17', 'cpu0 1 2', 'cpu2 0 0 0 0 0 0 2500000000 500000000 9', 'domain0 MC 3 0 0');
  const { series, errorCount } = await collect(schedstat, { '/proc/schedstat': `${rows}cpu3 0 0 0 0 0 0 1 1 1` });
  expect(series).toEqual({
    'node_schedstat_running_seconds_total{cpu="2"}': 2.5,
    'node_schedstat_waiting_seconds_total{cpu="2"}': 0.5,
    'node_schedstat_timeslices_total{cpu="2"}': 9,
  });
  expect(errorCount).toBeGreaterThan(0);
});
