import { expect, onTestFinished, test, vi } from 'vitest';
import { hwmon } from '../../../src/collectors/hardware/hwmon.js';
import { Host } from '../../../src/host/host.js';
import { toIdentifier } from '../../../src/linux/hardware/hwmon.js';
import { agentOn, collect } from '../../support/collect.js';
import { fakeHost, folder, link, type Tree } from '../../support/fake-host.js';
import { hangingFile } from '../../support/hang.js';

function chip(number: number, device: string, files: Tree): Tree {
  const path = `/devices/${device}/hwmon/hwmon${number}`;
  return {
    ...folder(`/sys${path}`, { device: link('../..'), ...files }),
    [`/sys/class/hwmon/hwmon${number}`]: link(`../..${path}`),
  };
}

test.each([
  ['temp1_input', -5500, 'temp_celsius', 'temp1', -5.5],
  ['temp2_type', 4, 'temp_type', 'temp2', 4],
  ['temp1_alarm', 1, 'temp_alarm', 'temp1', 1],
  ['in0_max', 1250, 'in_max_volts', 'in0', 1.25],
  ['in0_beep', 1, 'in_beep_enabled', 'in0', 1],
  ['intrusion0_alarm', 1, 'intrusion_alarm', 'intrusion0', 1],
  ['cpu0_vid', 1100, 'cpu_vid_volts', 'cpu0', 1.1],
  ['curr1_input', 500, 'curr_amps', 'curr1', 0.5],
  ['power1_average', 45_000_000, 'power_average_watt', 'power1', 45],
  ['power1_average_interval', 2000, 'power_average_interval_seconds', 'power1', 2],
  ['energy1_input', 3_000_000, 'energy_joule_total', 'energy1', 3],
  ['fan1_input', 900, 'fan_rpm', 'fan1', 900],
  ['fan1_div', 2, 'fan_div', 'fan1', 2],
  ['pwm1', 128, 'pwm', 'pwm1', 128],
  ['freq1_input', 3e8, 'freq_freq_mhz', 'freq1', 300],
  ['update_interval', 500, 'update_interval_seconds', 'update_interval0', 0.5],
])('converts %s from the unit of the hwmon interface', async (file, raw, name, sensor, value) => {
  const { series } = await collect(hwmon, chip(0, 'platform/it87.656', { [file]: raw }));
  expect(series).toEqual({ [`node_hwmon_${name}{chip="platform_it87_656",sensor="${sensor}"}`]: value });
});

test('tells chips apart only where they collide: by name, else by number', async () => {
  const { series } = await collect(hwmon, {
    ...chip(0, 'pci0/0000:00:18.3', { name: 'k10temp' }),
    ...chip(1, 'platform/wmi', { name: 'fans' }),
    ...chip(2, 'platform/wmi', { name: 'twin' }),
    ...chip(3, 'platform/wmi', { name: 'twin' }),
    ...chip(4, 'virtual', { name: 'acpitz', device: null }),
  });
  expect(Object.keys(series).map((key) => /chip="(.*?)"/.exec(key)?.[1])).toEqual([
    'pci0_0000:00:18_3',
    'platform_wmi_fans',
    'platform_wmi_hwmon2',
    'platform_wmi_hwmon3',
    'acpitz',
  ]);
});

test("reads an old driver's files from its device, but not a battery's tenths of a degree", async () => {
  const { series } = await collect(hwmon, {
    ...chip(0, 'platform/old', {}),
    ...folder('/sys/devices/platform/old', { fan1_input: 700, fan2_input: 'N/A', 'power/control': 'auto' }),
    ...chip(1, 'power_supply/BAT0', {}),
    '/sys/devices/power_supply/BAT0/temp': 315,
  });
  expect(series).toEqual({ 'node_hwmon_fan_rpm{chip="platform_old",sensor="fan1"}': 700 });
});

test('filters by chip and by sensor', async () => {
  const files = { temp1_input: 1000, temp1_label: 'Core 0', temp2_input: 2000, temp2_label: 'Core 1' };
  const { series } = await collect(hwmon, { ...chip(0, 'bus/a', files), ...chip(1, 'bus/b', files) }, [
    '--collector.hwmon.chip-exclude=_b$',
    '--collector.hwmon.sensor-exclude=^bus_a;temp2$',
  ]);
  expect(series).toEqual({
    'node_hwmon_sensor_label{chip="bus_a",label="Core 0",sensor="temp1"}': 1,
    'node_hwmon_temp_celsius{chip="bus_a",sensor="temp1"}': 1,
  });
});

test("sees at once a chip that is plugged in, takes another's number, or vanishes", async () => {
  const host = fakeHost();
  const agent = agentOn([hwmon], host);
  expect((await agent.collect()).series).toEqual({});
  for (const device of ['a', 'b']) {
    host.write({ '/sys/class/hwmon/hwmon0': null });
    host.write(chip(0, `usb/${device}`, { pwm1: 1 }));
    expect((await agent.collect()).series).toEqual({ [`node_hwmon_pwm{chip="usb_${device}",sensor="pwm1"}`]: 1 });
  }
  host.write({ '/sys/devices/usb': null });
  expect(await agent.collect()).toMatchObject({ errorCount: 0 });
  expect((await agent.collect()).series).toEqual({});
});

test('a chip that hangs costs only itself', async () => {
  const { series, errorCount } = await collect(hwmon, {
    ...chip(0, 'bus/stuck', { pwm1: hangingFile(), pwm2: 2 }),
    ...chip(1, 'bus/sound', { pwm1: 1 }),
  });
  expect(series).toEqual({ 'node_hwmon_pwm{chip="bus_sound",sensor="pwm1"}': 1 });
  expect(errorCount).toBe(1);
});

test("the CPU's own sensors take no thread on the kernel's own sysfs", async () => {
  const isDirect = vi.spyOn(Host.prototype, 'isSysfsDirect', 'get').mockReturnValue(true);
  onTestFinished(() => isDirect.mockRestore());
  const readSlow = vi.spyOn(Host.prototype, 'readSlow');
  onTestFinished(() => readSlow.mockRestore());
  const { series } = await collect(hwmon, chip(0, 'platform/coretemp.0', { name: 'coretemp', temp2_input: 41_000 }));
  expect(series['node_hwmon_temp_celsius{chip="platform_coretemp_0",sensor="temp2"}']).toBe(41);
  expect(readSlow).not.toHaveBeenCalled();
});

test('a name is trimmed of underscores at its ends only, however long the runs', () => {
  const run = '_'.repeat(1_000_000);
  expect(toIdentifier(`${run}a${run}B ${run}`) === `a${run}b`).toBe(true);
});
