// A simulation: the host has no /proc or /sys, and node:os answers as it does on another system.
import { expect, test, vi } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { enabledCollectors } from '../../src/metrics/collector.js';
import { agentOn, only, settingsFrom } from '../support/collect.js';
import { fakeHost } from '../support/fake-host.js';

const system = vi.hoisted(() => ({ uptimeSeconds: 3600 }));

vi.mock('node:os', async (original) => ({
  ...(await original<typeof import('node:os')>()),
  cpus: () => [{ model: 'Chip X1', speed: 0, times: { user: 1500, nice: 20, sys: 250, idle: 9000, irq: 10 } }],
  loadavg: () => [1.5, 1, 0.5],
  totalmem: () => 8 * 2 ** 30,
  freemem: () => 2 ** 30,
  uptime: () => system.uptimeSeconds,
  networkInterfaces: () => ({ lo0: [{ mac: '00:00:00:00:00:00' }], en0: [{ mac: '02:00:00:00:00:01' }] }),
  type: () => 'Darwin',
  hostname: () => 'studio',
  release: () => '23.1.0',
  version: () => 'v1',
  machine: () => 'arm64',
}));

// Off Linux the agent does not call the C library.
vi.mock('../../src/host/libc.js', async (original) => ({
  ...(await original<typeof import('../../src/host/libc.js')>()),
  libcBinding: () => () => undefined,
}));

function agentFor(platform: NodeJS.Platform, chosen = enabledCollectors(collectors, settingsFrom())) {
  return agentOn(chosen, fakeHost({}, { platform }));
}

test('on macOS, the default collectors give what Node.js knows and nothing else', async () => {
  const { series, success, logs } = await agentFor('darwin').collect();
  const measured = expect.any(Number);
  expect(only(series, /^(?!node_time_|node_textfile_)/)).toEqual({
    'node_cpu_seconds_total{cpu="0",mode="user"}': 1.5,
    'node_cpu_seconds_total{cpu="0",mode="nice"}': 0.02,
    'node_cpu_seconds_total{cpu="0",mode="system"}': 0.25,
    'node_cpu_seconds_total{cpu="0",mode="idle"}': 9,
    sysinfo_cpu_threads: 1,
    'sysinfo_instruction_set_info{architecture="arm64",bits="64"}': 1,
    'sysinfo_boot_info{kernel_build="v1"}': 1,
    node_selinux_enabled: 0,
    'sysinfo_cpu_model_info{cpus="0",model="Chip X1"}': 1,
    node_load1: 1.5,
    node_load5: 1,
    node_load15: 0.5,
    node_memory_MemTotal_bytes: 8 * 2 ** 30,
    node_memory_MemFree_bytes: 2 ** 30,
    node_boot_time_seconds: expect.closeTo(Date.now() / 1000 - 3600, -2),
    'node_uname_info{machine="arm64",nodename="studio",release="23.1.0",sysname="Darwin",version="v1"}': 1,
    'node_filesystem_device_error{mountpoint="/"}': 0,
    'node_filesystem_size_bytes{mountpoint="/"}': measured,
    'node_filesystem_free_bytes{mountpoint="/"}': measured,
    'node_filesystem_avail_bytes{mountpoint="/"}': measured,
    'node_filesystem_files{mountpoint="/"}': measured,
    'node_filesystem_files_free{mountpoint="/"}': measured,
    'node_network_info{adminstate="up",device="lo0"}': 1,
    'node_network_info{address="02:00:00:00:00:01",adminstate="up",device="en0"}': 1,
  });
  expect([success, logs]).toEqual([true, []]);
});

test('on Windows there is no load, nice or interrupt time, and free memory is what Linux calls available', async () => {
  const { series } = await agentFor('win32').collect();
  expect(only(series, /^node_load|"nice"|"irq"|Mem[FA]/)).toEqual({
    node_memory_MemAvailable_bytes: 2 ** 30,
  });
});

test('the boot time does not wander', async () => {
  const agent = agentFor('freebsd');
  const { node_boot_time_seconds: first } = (await agent.collect()).series;
  system.uptimeSeconds += 2;
  expect((await agent.collect()).series.node_boot_time_seconds).toBe(first ?? NaN);
});

test('no collector fails, the opt-in ones included', async () => {
  expect(await agentFor('darwin', [...collectors]).collect()).toMatchObject({ success: true, errorCount: 0 });
});

test('on Linux, a missing procfs is not papered over', async () => {
  const { series } = await agentFor('linux').collect();
  expect(only(series, /^node_(cpu|load|memory|boot|filesystem|network)|^sysinfo_cpu/)).toEqual({});
});
