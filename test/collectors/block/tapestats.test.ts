import { expect, test } from 'vitest';
import { tapestats } from '../../../src/collectors/block/tapestats.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const DRIVES = folder('/sys/class/scsi_tape', {
  'st0/stats/write_ns': 2_500_000_000,
  'st0/stats/read_cnt': 'junk',
  'nst0/stats/write_ns': 2_500_000_000,
  'st0a/stats/write_ns': 2_500_000_000,
  'st1/stats/in_flight': 1,
});

test('reports each drive once, in seconds', async () => {
  expect((await collect(tapestats, DRIVES)).series).toEqual({
    'node_tape_write_time_seconds_total{device="st0"}': 2.5,
    'node_tape_io_now{device="st1"}': 1,
  });
});

test('leaves out the ignored drives', async () => {
  const { series } = await collect(tapestats, DRIVES, ['--collector.tapestats.ignored-devices=0$']);
  expect(series).toEqual({ 'node_tape_io_now{device="st1"}': 1 });
});
