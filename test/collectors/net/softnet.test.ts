import { expect, test } from 'vitest';
import { softnet } from '../../../src/collectors/net/softnet.js';
import { collect, only } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

const row = (...counts: number[]) => counts.map((count) => count.toString(16).padStart(8, '0')).join(' ');
const oldRow = (processed: number) => row(processed, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

async function processed(text: string, online = '0-7') {
  const tree = { '/proc/net/softnet_stat': text, '/sys/devices/system/cpu/online': online };
  return Object.entries(only((await collect(softnet, tree)).series, /processed/)).map(
    ([key, count]) => `${/\d+/.exec(key)?.[0]}: ${count}`,
  );
}

test('takes the CPU from its own column', async () => {
  const { series } = await collect(softnet, {
    '/proc/net/softnet_stat': lines(row(255, 2, 3, 0, 0, 0, 0, 0, 4, 5, 6, 7, 17, 0, 0)),
  });
  expect(series).toEqual({
    'node_softnet_processed_total{cpu="17"}': 255,
    'node_softnet_dropped_total{cpu="17"}': 2,
    'node_softnet_times_squeezed_total{cpu="17"}': 3,
    'node_softnet_cpu_collision_total{cpu="17"}': 4,
    'node_softnet_received_rps_total{cpu="17"}': 5,
    'node_softnet_flow_limit_count_total{cpu="17"}': 6,
    'node_softnet_backlog_len{cpu="17"}': 7,
  });
});

test('on old kernels, rows belong to the online CPUs in order, bad rows included', async () => {
  expect(await processed(lines(oldRow(1), 'junk', oldRow(3)), '0,2,5')).toEqual(['0: 1', '5: 3']);
});

test('a last row without its line end counts only at full width', async () => {
  expect(await processed(lines(oldRow(1)) + oldRow(2))).toEqual(['0: 1', '1: 2']);
  expect(await processed(lines(oldRow(1)) + oldRow(2).slice(0, -9))).toEqual(['0: 1']);
  expect(await processed(oldRow(1))).toEqual([]);
});
