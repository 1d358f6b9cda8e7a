// What the comparisons with node_exporter, on its tree and on live kernels, do not reach.
import { expect, test } from 'vitest';
import { drbd } from '../../src/collectors/block/drbd.js';
import { nvmeSubsystem } from '../../src/collectors/block/nvmesubsystem.js';
import { perf } from '../../src/collectors/cpu/perf.js';
import { softirqs } from '../../src/collectors/cpu/softirqs.js';
import { mountstats } from '../../src/collectors/fs/mountstats.js';
import { drm } from '../../src/collectors/hardware/drm.js';
import { slabinfo } from '../../src/collectors/memory/slabinfo.js';
import { xfrm } from '../../src/collectors/net/xfrm.js';
import { decodeLinkModes } from '../../src/linux/net/ethtool.js';
import { collect, only } from '../support/collect.js';
import { OPT_IN } from '../support/sample-host/opt-in.js';

const seriesOf = async (collector: typeof drbd, more = {}, args: string[] = []) =>
  (await collect(collector, { ...OPT_IN, ...more }, args)).series;

test('drbd tells the two nodes apart, and has only the connection of an unconfigured device', async () => {
  const series = await seriesOf(drbd);
  expect(series).toMatchObject({
    'node_drbd_disk_state_is_up_to_date{device="drbd0",node="local"}': 1,
    'node_drbd_disk_state_is_up_to_date{device="drbd0",node="remote"}': 0,
    'node_drbd_out_of_sync_bytes{device="drbd0"}': 8192,
  });
  expect(only(series, /drbd1/)).toEqual({ 'node_drbd_connected{device="drbd1"}': 0 });
});

test('mountstats has each connection, unescaped names, and a sum that has wrapped', async () => {
  const labels = 'export="filer:/a b",operation="READ",protocol="tcp"';
  expect(await seriesOf(mountstats)).toMatchObject({
    'node_mountstats_nfs_mountpoint_info{export="filer:/a b",mountpoint="/mnt/a b",protocol="tcp"}': 1,
    'node_mountstats_nfs_transport_sends_total{export="filer:/a b",protocol="tcp",transport="1"}': 6,
    'node_mountstats_nfs_event_pnfs_write_total{export="filer:/a b",protocol="tcp"}': 27,
    [`node_mountstats_nfs_operations_response_time_seconds_total{${labels}}`]: 2.5,
    [`node_mountstats_nfs_operations_queue_time_seconds_total{${labels}}`]: (2 ** 53 - 501) / 1000,
  });
});

test("nvmesubsystem counts the live paths, and knows the kernel's longer state", async () => {
  expect(await seriesOf(nvmeSubsystem)).toMatchObject({
    'node_nvmesubsystem_paths{subsystem="nvme-subsys0"}': 2,
    'node_nvmesubsystem_paths_live{subsystem="nvme-subsys0"}': 1,
    'node_nvmesubsystem_path_state{controller="nvme1",state="deleting",subsystem="nvme-subsys0",transport="tcp"}': 1,
  });
});

test('drm reports AMD cards only, and does not ask one that sleeps', async () => {
  expect(await seriesOf(drm, { '/sys/class/drm/card1/device/uevent': 'DRIVER=i915\n' })).toEqual({
    'node_drm_card_info{card="card7",memory_vendor="samsung",power_performance_level="auto",vendor="amd"}': 1,
    'node_drm_gpu_busy_percent{card="card7"}': 37,
    'node_drm_memory_vram_size_bytes{card="card7"}': 8 * 2 ** 30,
    'node_drm_memory_vram_used_bytes{card="card7"}': 2 ** 30,
  });
  const asleep = await seriesOf(drm, { '/sys/class/drm/card7/device/power/runtime_status': 'suspended\n' });
  expect(asleep['node_drm_gpu_busy_percent{card="card7"}']).toBe(0);
});

test('one CPU, a newer cause and both slab filters', async () => {
  expect(await seriesOf(softirqs)).toMatchObject({ 'node_softirqs_functions_total{cpu="0",type="NET_RX"}': 700 });
  expect(await seriesOf(xfrm)).toMatchObject({ node_xfrm_out_state_dir_error_packets_total: 5 });
  const filters = ['--collector.slabinfo.slabs-include=.*', '--collector.slabinfo.slabs-exclude=^kmalloc'];
  expect(only(await seriesOf(slabinfo, {}, filters), /_objects\{/)).toEqual({
    'node_slabinfo_active_objects{slab="dentry"}': 900,
    'node_slabinfo_objects{slab="dentry"}': 1050,
  });
});

test('link modes go by the bits of linux/ethtool.h', () => {
  expect(decodeLinkModes(2 ** 2 + 2 ** 6 + 2 ** 10 + 2 ** 14 + 2 ** 31)).toEqual({
    speeds: [
      { mode: '100baseT', duplex: 'half', bytesPerSecond: 12.5e6 },
      { mode: '25000baseCR', duplex: 'full', bytesPerSecond: 3.125e9 },
    ],
    ports: ['FIBRE'],
    autonegotiation: true,
    pause: false,
    asymmetricPause: true,
  });
});

test.each([
  ['tracepoint=../x:y', 'expected SUBSYSTEM:EVENT'],
  ['software-profilers=Faults', 'is none of PageFault'],
  ['cpus=0-3:0', 'expected a CPU or a range'],
])('--collector.perf.%s is refused', (flag, problem) => {
  expect(() => collect(perf, {}, [`--collector.perf.${flag}`])).toThrow(problem);
});
