import { expect, test } from 'vitest';
import { diskstats } from '../../../src/collectors/block/diskstats.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

const FIRST_14 = '8 0 sda 1 2 3 4000 5 6 7 8000 9 10500 11000';

test('converts sectors and milliseconds, as Documentation/admin-guide/iostats.rst defines the columns', async () => {
  const { series } = await collect(diskstats, { '/proc/diskstats': lines(`${FIRST_14} 12 13 14 15000 16 17000`) });
  expect(series).toEqual({
    'node_disk_reads_completed_total{device="sda"}': 1,
    'node_disk_reads_merged_total{device="sda"}': 2,
    'node_disk_read_bytes_total{device="sda"}': 3 * 512,
    'node_disk_read_time_seconds_total{device="sda"}': 4,
    'node_disk_writes_completed_total{device="sda"}': 5,
    'node_disk_writes_merged_total{device="sda"}': 6,
    'node_disk_written_bytes_total{device="sda"}': 7 * 512,
    'node_disk_write_time_seconds_total{device="sda"}': 8,
    'node_disk_io_now{device="sda"}': 9,
    'node_disk_io_time_seconds_total{device="sda"}': 10.5,
    'node_disk_io_time_weighted_seconds_total{device="sda"}': 11,
    'node_disk_discards_completed_total{device="sda"}': 12,
    'node_disk_discards_merged_total{device="sda"}': 13,
    'node_disk_discarded_sectors_total{device="sda"}': 14,
    'node_disk_discard_time_seconds_total{device="sda"}': 15,
    'node_disk_flush_requests_total{device="sda"}': 16,
    'node_disk_flush_requests_time_seconds_total{device="sda"}': 17,
    'node_disk_info{device="sda",major="8",minor="0",rotational="0"}': 1,
  });
});

test.each([
  [14, '', 0, 0],
  [18, ' 1 1 1 1', 4, 0],
  [20, ' 1 1 1 1 1 1', 4, 2],
  [22, ' 1 1 1 1 1 1 1 1', 4, 2],
])('a row of %i columns gives the known ones and omits the rest', async (_, more, discardSeries, flushSeries) => {
  const { series, errorCount } = await collect(diskstats, { '/proc/diskstats': lines(FIRST_14 + more) });
  expect(Object.keys(only(series, /discard/))).toHaveLength(discardSeries);
  expect(Object.keys(only(series, /flush/))).toHaveLength(flushSeries);
  expect(errorCount).toBe(0);
});

test('a bad or cut-off line costs only its own disk', async () => {
  const text = lines('8 16 sdb 1 x 3 4 5 6 7 8 9 10 11', FIRST_14) + '8 32 sdc 1 2 3 4 5 6 7 8 9 10 1';
  const { series, success, errorCount } = await collect(diskstats, { '/proc/diskstats': text });
  expect(only(series, /reads_completed/)).toEqual({ 'node_disk_reads_completed_total{device="sda"}': 1 });
  expect({ success, errorCount }).toEqual({ success: true, errorCount: 2 });
});

test('a 32-bit wrap shows as a counter reset', async () => {
  const row = (busyMillis: number) => ({ '/proc/diskstats': lines(`8 0 sda 0 0 0 0 0 0 0 0 0 ${busyMillis} 0`) });
  const host = fakeHost(row(4294967290));
  const agent = agentOn([diskstats], host);
  expect((await agent.collect()).series['node_disk_io_time_seconds_total{device="sda"}']).toBe(4294967.29);
  host.write(row(5));
  expect((await agent.collect()).series['node_disk_io_time_seconds_total{device="sda"}']).toBe(0.005);
});

test('partitions and loop devices are left out until a filter says otherwise', async () => {
  const names = ['sda', 'sda1', 'loop0', 'nvme0n1', 'nvme0n1p1'];
  const tree = { '/proc/diskstats': lines(...names.map((name) => FIRST_14.replace('sda', name))) };
  const devices = async (...args: string[]) =>
    Object.keys(only((await collect(diskstats, tree, args)).series, /io_now/)).map((key) => key.split('"')[1]);
  expect(await devices()).toEqual(['sda', 'nvme0n1']);
  expect(await devices('--collector.diskstats.device-include=^sd')).toEqual(['sda', 'sda1']);
  expect(await devices('--collector.diskstats.ignored-devices=^(sd|nvme)')).toEqual(['loop0']);
  await expect(
    devices('--collector.diskstats.device-include=a', '--collector.diskstats.device-exclude=b'),
  ).rejects.toThrow('cannot be used together');
});

test("udev's record gives the disk's identity", async () => {
  const { series } = await collect(diskstats, {
    '/proc/diskstats': lines(FIRST_14),
    '/sys/block/sda/queue/rotational': 1,
    '/run/udev/data/b8:0': lines(
      'S:disk/by-id/x',
      'E:ID_MODEL=Spinner',
      'E:ID_SERIAL_SHORT=S1',
      'E:ID_ATA=1',
      'E:ID_ATA_ROTATION_RATE_RPM=5400',
    ),
  });
  expect(only(series, /info|ata/)).toEqual({
    'node_disk_info{device="sda",major="8",minor="0",model="Spinner",rotational="1",serial="S1"}': 1,
    'node_disk_ata_rotation_rate_rpm{device="sda"}': 5400,
  });
});
