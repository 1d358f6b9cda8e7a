import { expect, test } from 'vitest';
import { dmi } from '../../../src/collectors/hardware/dmi.js';
import { entropy } from '../../../src/collectors/kernel/entropy.js';
import { filefd } from '../../../src/collectors/kernel/filefd.js';
import { loadavg } from '../../../src/collectors/cpu/loadavg.js';
import { meminfo } from '../../../src/collectors/memory/meminfo.js';
import { os } from '../../../src/collectors/system/os.js';
import { pressure } from '../../../src/collectors/kernel/pressure.js';
import { time } from '../../../src/collectors/system/time.js';
import { uname } from '../../../src/collectors/system/uname.js';
import { vmstat } from '../../../src/collectors/memory/vmstat.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines, link } from '../../support/fake-host.js';

test('memory: kB is 1,024 bytes, page counts have no unit, and a bad or cut-off line gives nothing', async () => {
  const text =
    lines('MemTotal:  4 kB', 'Active(anon): 2 kB', 'HugePages_Total: 3', 'Cached: kB', 'Odd: 1 MB') + 'MemFree: 12';
  expect(await collect(meminfo, { '/proc/meminfo': text })).toEqual(
    expect.objectContaining({
      series: { node_memory_MemTotal_bytes: 4096, node_memory_Active_anon_bytes: 2048, node_memory_HugePages_Total: 3 },
      errorCount: 3,
    }),
  );
});

test('vmstat gives the fields that the pattern picks', async () => {
  const tree = { '/proc/vmstat': lines('nr_free_pages 1', 'pgfault 2', 'oom_kill 3') };
  expect((await collect(vmstat, tree)).series).toEqual({ node_vmstat_pgfault: 2, node_vmstat_oom_kill: 3 });
  expect((await collect(vmstat, tree, ['--collector.vmstat.fields=free'])).series).toEqual({
    node_vmstat_nr_free_pages: 1,
  });
});

test.each([
  [
    loadavg,
    { '/proc/loadavg': lines('0.10 1.50 12.00 2/300 4000') },
    { node_load1: 0.1, node_load5: 1.5, node_load15: 12 },
  ],
  [loadavg, { '/proc/loadavg': '' }, {}],
  [loadavg, { '/proc/loadavg': lines('0.10 x') }, {}],
  [
    filefd,
    { '/proc/sys/fs/file-nr': lines('64\t0\t9223372036854775807') },
    { node_filefd_allocated: 64, node_filefd_maximum: 2 ** 63 },
  ],
  [
    entropy,
    folder('/proc/sys/kernel/random', { entropy_avail: 200, poolsize: '' }),
    { node_entropy_available_bits: 200 },
  ],
])('single values (%#)', async (collector, tree, series) => {
  expect((await collect(collector, tree)).series).toEqual(series);
});

test('pressure gives what exists', async () => {
  const line = (kind: string, micros: number) => `${kind} avg10=0.00 avg60=0.00 avg300=0.00 total=${micros}`;
  const tree = folder('/proc/pressure', {
    io: lines(line('some', 1_500_000)),
    memory: lines(line('some', 9), line('full', 0)),
  });
  expect((await collect(pressure, tree)).series).toEqual({
    node_pressure_io_waiting_seconds_total: 1.5,
    node_pressure_memory_waiting_seconds_total: 0.000009,
    node_pressure_memory_stalled_seconds_total: 0,
  });
});

test('os-release is read as a shell would, however it was saved', async () => {
  const text = lines(
    '# comment',
    'NAME="My \\"OS\\""',
    "ID='mine'",
    'VERSION_ID=9.10.2',
    'SUPPORT_END=2030-01-01',
    'VARIANT="cut',
  );
  const expected = {
    'node_os_info{id="mine",name="My "OS"",version_id="9.10.2"}': 1,
    'node_os_version{id="mine",name="My "OS""}': 9.1,
    node_os_support_end_timestamp_seconds: Date.UTC(2030, 0, 1) / 1000,
  };
  expect((await collect(os, { '/usr/lib/os-release': text })).series).toEqual(expected);
  expect((await collect(os, { '/etc/os-release': `\ufeff${text.replaceAll('\n', '\r\n')}` })).series).toEqual(expected);
});

test('DMI bytes that are not UTF-8 become U+FFFD', async () => {
  const tree = folder('/sys/class/dmi/id', { sys_vendor: 'Maker ', product_name: Buffer.from('41c0870a', 'hex') });
  expect((await collect(dmi, tree)).series).toEqual({
    'node_dmi_info{product_name="A\ufffd",system_vendor="Maker"}': 1,
  });
});

test("the host's name is the kernel's, unless the agent is in a container with a name of its own", async () => {
  const name = async (namespace: string) => {
    const tree = {
      '/proc/sys/kernel/hostname': 'kernel\n',
      '/etc/hostname': '# set by hand\nfile\n',
      '/proc/self/ns/uts': link(namespace),
    };
    return /nodename="(\w+)"/.exec(Object.keys((await collect(uname, tree)).series).join())?.[1];
  };
  expect([await name('uts:[4026531838]'), await name('uts:[4026532700]')]).toEqual(['kernel', 'file']);
});

test('the clock, its zone and its sources', async () => {
  const beforeSeconds = Date.now() / 1000;
  const tree = folder('/sys/devices/system/clocksource/clocksource0', {
    available_clocksource: 'tsc hpet ',
    current_clocksource: 'tsc',
  });
  const { series } = await collect(time, tree);
  expect(series.node_time_seconds).toBeGreaterThanOrEqual(beforeSeconds);
  expect(series.node_time_seconds).toBeLessThanOrEqual(Date.now() / 1000);
  expect(Object.values(only(series, /zone/))).toEqual([0 - new Date().getTimezoneOffset() * 60]);
  expect(Object.keys(only(series, /clocksource/))).toEqual([
    'node_time_clocksource_available_info{clocksource="tsc",device="0"}',
    'node_time_clocksource_available_info{clocksource="hpet",device="0"}',
    'node_time_clocksource_current_info{clocksource="tsc",device="0"}',
  ]);
});
