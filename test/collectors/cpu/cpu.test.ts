import { expect, test } from 'vitest';
import { cpu } from '../../../src/collectors/cpu/cpu.js';
import { stat } from '../../../src/collectors/cpu/stat.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, folder, lines } from '../../support/fake-host.js';

const row = (number: number, idle: number, iowait = 0) => `cpu${number} 100 0 0 ${idle} ${iowait} 0 0 0 0 0`;

async function overTime(pattern: RegExp, ...files: string[]) {
  const host = fakeHost();
  const agent = agentOn([cpu], host);
  const seen = [];
  for (const text of files) {
    host.write({ '/proc/stat': text });
    seen.push(Object.values(only((await agent.collect()).series, pattern)));
  }
  return seen;
}

test('the columns are those of proc(5), in hundredths of a second', async () => {
  const { series } = await collect(cpu, {
    '/proc/stat': lines('cpu  9 9 9 9', 'cpu0 100 200 300 400 500 600 700 800 900 1001'),
  });
  const modes = ['user', 'nice', 'system', 'idle', 'iowait', 'irq', 'softirq', 'steal'];
  expect(series).toEqual({
    ...Object.fromEntries(modes.map((mode, index) => [`node_cpu_seconds_total{cpu="0",mode="${mode}"}`, index + 1])),
    'node_cpu_guest_seconds_total{cpu="0",mode="user"}': 9,
    'node_cpu_guest_seconds_total{cpu="0",mode="nice"}': 10.01,
  });
});

test('a time that steps back is held', async () => {
  const files = [5000, 4999, 5001].map((iowait) => lines(row(0, 1000, iowait)));
  expect(await overTime(/iowait/, ...files)).toEqual([[50], [50], [50.01]]);
});

test('a fall of idle time by 3 s is a reset, and by less is not', async () => {
  const files = [1001, 702, 701].map((idle) => lines(row(0, idle)));
  expect(await overTime(/idle/, ...files)).toEqual([[10.01], [10.01], [7.01]]);
});

test('a CPU that goes offline loses its series, and the others keep their own state', async () => {
  const files = [lines(row(0, 100), row(1, 300), row(2, 200)), lines(row(0, 100), row(2, 201)), lines(row(1, 299))];
  expect(await overTime(/idle/, ...files)).toEqual([[1, 3, 2], [1, 2.01], [2.99]]);
});

test('throttles are given once for each core and package, and offline CPUs are shown', async () => {
  const thread = (number: number, core: number) =>
    folder(`/sys/devices/system/cpu/cpu${number}`, {
      'topology/physical_package_id': 0,
      'topology/core_id': core,
      'thermal_throttle/core_throttle_count': 10 + core,
      'thermal_throttle/package_throttle_count': 7,
    });
  const tree = {
    ...thread(0, 0),
    ...thread(1, 0),
    ...thread(2, 1),
    ...folder('/sys/devices/system/cpu', { online: '0-2', 'cpu3/online': 0 }),
  };
  expect((await collect(cpu, tree)).series).toEqual({
    'node_cpu_core_throttles_total{core="0",package="0"}': 10,
    'node_cpu_core_throttles_total{core="1",package="0"}': 11,
    'node_cpu_package_throttles_total{package="0"}': 7,
    'node_cpu_online{cpu="0"}': 1,
    'node_cpu_online{cpu="1"}': 1,
    'node_cpu_online{cpu="2"}': 1,
    'node_cpu_online{cpu="3"}': 0,
  });
});

test('an intr line of more than 64 KiB is read whole, and so are the lines after it', async () => {
  const text = lines(
    `intr 12${' 0'.repeat(100_000)}`,
    'ctxt 18446744073709551615',
    'btime 1700000000',
    'procs_running x',
  );
  expect(await collect(stat, { '/proc/stat': text })).toMatchObject({
    errorCount: 1,
    series: { node_intr_total: 12, node_context_switches_total: 2 ** 64, node_boot_time_seconds: 1_700_000_000 },
  });
});
