// Hosts that are no x86 server with root, and hardware that is not well. Expected values are from the kernel's docs.
import { describe, expect, test } from 'vitest';
import { mdadm } from '../../src/collectors/block/mdadm.js';
import { nvme } from '../../src/collectors/block/nvme.js';
import { cpu } from '../../src/collectors/cpu/cpu.js';
import { cpufreq } from '../../src/collectors/cpu/cpufreq.js';
import { interrupts } from '../../src/collectors/cpu/interrupts.js';
import { loadavg } from '../../src/collectors/cpu/loadavg.js';
import { kernelTables } from '../../src/collectors/kernel/kernel-tables.js';
import { hwmon } from '../../src/collectors/hardware/hwmon.js';
import { powerSupplyClass } from '../../src/collectors/hardware/powersupplyclass.js';
import { thermalZone } from '../../src/collectors/hardware/thermal-zone.js';
import { edac } from '../../src/collectors/memory/edac.js';
import { readUdevProperties } from '../../src/linux/hardware/udev.js';
import { readVirtualization } from '../../src/linux/system/virtualization.js';
import { agentOn, collect, only } from '../support/collect.js';
import { fakeHost, folder, lines, link } from '../support/fake-host.js';

const CPUS = '/sys/devices/system/cpu';

describe('virtualization', () => {
  test.each([
    [{ '/proc/1/environ': 'TERM=linux\0container=lxc-libvirt\0' }, { container: 'lxc-libvirt' }],
    [
      { '/proc/1/mountinfo': lines('9 1 0:44 /proc/uptime /proc/uptime rw - fuse.lxcfs lxcfs rw') },
      { container: 'lxc' },
    ],
    [{ '/proc/1/mountinfo': lines('9 1 0:44 / /var/lib/lxcfs rw - fuse.lxcfs lxcfs rw') }, { container: 'none' }],
    [folder('/sys/class/dmi/id', { sys_vendor: 'Hoster', board_vendor: 'KVM' }), { hypervisor: 'kvm' }],
    [folder('/sys/hypervisor', { type: 'xen', 'properties/features': '00000800' }), { hypervisor: 'none' }],
    [folder('/sys/hypervisor', { type: 'xen', 'properties/features': '000027f0' }), { hypervisor: 'xen' }],
  ])('%j shows %j', (tree, expected) => {
    expect(readVirtualization(fakeHost({ '/proc/stat': '', ...tree }).host)).toMatchObject(expected);
  });
});

describe('CPUs', () => {
  test.each([
    ['cpu MHz\t\t: 2100.500', 2_100_500_000],
    ['clock\t\t: 3450.000000MHz', 3_450_000_000],
    ['cpu MHz dynamic : 5200', 5_200_000_000],
  ])('without cpufreq have the speed of %j, on request', async (line, hertz) => {
    const tree = { '/proc/cpuinfo': lines('processor\t: 0', line) };
    expect((await collect(cpufreq, tree)).series).toEqual({});
    expect((await collect(cpufreq, tree, ['--collector.cpu.info'])).series).toEqual({
      'node_cpu_frequency_hertz{cpu="0"}': hertz,
    });
  });

  test('have that speed too where only root may read the exact one', async () => {
    const { series } = await collect(cpufreq, {
      '/proc/cpuinfo': lines('processor\t: 0', 'cpu MHz\t\t: 900.000'),
      [`${CPUS}/cpu0/cpufreq/cpuinfo_cur_freq`]: link('forbidden'),
    });
    expect(series).toEqual({ 'node_cpu_frequency_hertz{cpu="0"}': 900e6 });
  });

  test.each([
    [['CPU implementer\t: 0x41', 'CPU part\t: 0xd08'], /model_name="Cortex-A72".*vendor="ARM"/],
    [['cpu\t\t: POWER10 (architected)'], /model_name="POWER10/],
    [['', 'vendor_id : IBM/S390'], /vendor="IBM\/S390"/],
  ])('are named from %j', async (fields, labels) => {
    const { series } = await collect(cpu, { '/proc/cpuinfo': lines('processor\t: 0', ...fields) }, [
      '--collector.cpu.info',
    ]);
    expect(Object.keys(only(series, /^node_cpu_info/))).toEqual([expect.stringMatching(labels)]);
  });

  test("are online by their own word, whatever lxcfs's list says", async () => {
    const tree = folder(CPUS, { online: '1', 'cpu0/uevent': '', 'cpu1/online': 1, 'cpu2/online': 1, 'cpu3/online': 0 });
    expect(Object.values(only((await collect(cpu, tree)).series, /^node_cpu_online/))).toEqual([1, 1, 1, 0]);
  });

  test('follow the kernel again after one absurd steal time, and ride out one absurdly low one', async () => {
    const host = fakeHost();
    const agent = agentOn([cpu], host);
    const served = [];
    for (const seconds of [500, 9e9, 502, 503, 504, 505, 0, 507]) {
      host.write({ '/proc/stat': lines(`cpu0 1 0 1 100 0 0 0 ${seconds * 100} 0 0`) });
      served.push((await agent.collect()).series['node_cpu_seconds_total{cpu="0",mode="steal"}']);
    }
    expect(served).toEqual([500, 9e9, 9e9, 9e9, 504, 505, 505, 507]);
  });

  test('on s390 have interrupts without a description', async () => {
    const { series, errorCount } = await collect(interrupts, { '/proc/interrupts': lines('  CPU0 CPU1', 'EXT: 7 8') });
    expect([Object.values(series), errorCount]).toEqual([[7, 8], 0]);
  });
});

// The first page of a process is never mapped, so reading it gives EIO.
test.each([
  [hwmon, '/sys/class/hwmon/hwmon0/temp1_input'],
  [thermalZone, '/sys/class/thermal/thermal_zone0/temp'],
  [powerSupplyClass, '/sys/class/power_supply/BAT0/voltage_now'],
])('a sensor that gives EIO is no error of $name', async (collector, path) => {
  expect(await collect(collector, { [path]: link('/proc/self/mem') })).toMatchObject({ errorCount: 0, success: true });
});

test.each([
  ['active', 'clean', { 'node_md_degraded{device="md0"}': 0, 'node_md_disks{device="md0",state="active"}': 2 }],
  ['broken', 'broken', { 'node_md_state{device="md0",state="broken"}': 1 }],
  ['inactive', 'inactive', { 'node_md_disks{device="md0",state="active"}': 0 }],
])('a raid0 that is %s is called whole only if it is', async (status, state, expected) => {
  const { series } = await collect(mdadm, {
    '/proc/mdstat': lines(`md0 : ${status} raid0 sdb[1] sda[0]`, '      2048 blocks'),
    ...folder('/sys/block/md0/md', { raid_disks: 2, array_state: state }),
  });
  expect(only(series, /degraded|disks.*"active"|broken/)).toEqual(expected);
});

test.each(['dimm2', 'rank2'])('memory errors are counted for %s where there are no rows', async (name) => {
  const tree = folder(`/sys/devices/system/edac/mc/mc1/${name}`, { dimm_label: 'A1', dimm_ce_count: 5 });
  expect((await collect(edac, tree)).series).toEqual({
    [`node_edac_dimm_correctable_errors_total{controller="1",dimm="${name}",dimm_label="A1"}`]: 5,
  });
});

test('an NVMe namespace has its ID, not the number in its name', async () => {
  const { series } = await collect(nvme, { '/sys/class/nvme/nvme0/nvme0n1/nsid': 7 });
  expect(Object.keys(only(series, /namespace_info/))).toEqual([expect.stringContaining('nsid="7"')]);
});

test("udev's data is under the host's root, unless a path is given", () => {
  const { host } = fakeHost({ '/run/udev/data/b8:0': lines('E:ID_MODEL=Disk') }, { udevData: undefined });
  expect(readUdevProperties(host, 'b8:0').get('ID_MODEL')).toBe('Disk');
});

test('a broken file fails each collector that needs it, at each scrape', async () => {
  const agent = agentOn([kernelTables, loadavg], fakeHost({ '/proc/loadavg': lines('not numbers') }));
  expect([(await agent.collect()).errorCount, (await agent.collect()).errorCount]).toEqual([2, 4]);
});
