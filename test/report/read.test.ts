import { describe, expect, test } from 'vitest';
import { writeJson } from '../../src/report/json.js';
import { MAX_LINE_LENGTH } from '../../src/report/limits.js';
import { parseReport } from '../../src/report/parse.js';
import { select } from '../../src/report/select.js';
import { parseSeparator } from '../../src/report/separator.js';
import { writeRecords } from '../../src/report/write-records.js';
import { lines } from '../support/fake-host.js';
import { factsIn, sample, seriesInReport } from './support.js';

describe("a report in the forms of SysInfo's manuals", () => {
  const text = sample('sysinfo.txt');

  test('gives the usual metrics, and none of the local host', async () => {
    const series = await seriesInReport(text);
    expect(series).toMatchObject({
      node_memory_MemTotal_bytes: 1.5 * 2 ** 30,
      'node_uname_info{domainname="(none)",machine="sun4u",nodename="sun7",release="5.7",sysname="SunOS",version="Generic | patched"}': 1,
      'node_os_info{id="sunos",name="SunOS",version_id="5.7"}': 1,
      'sysinfo_platform_info{maker="Sun",model="Ultra 60"}': 1,
      sysinfo_cpu_threads: 2,
      'sysinfo_cpu_model_info{cpus="0,2",model="UltraSPARC-II",vendor="Sun"}': 1,
      'sysinfo_cpu_cache_size_bytes{cpus="0,2",level="1",type="instruction"}': 16_384,
      'sysinfo_cpu_cache_sets{cpus="0,2",level="1",type="instruction"}': 256,
      'sysinfo_cpu_cache_size_bytes{cpus="0,2",level="2",type="unified"}': 4 * 2 ** 20,
      'sysinfo_cpu_cache_instances{cpus="0,2",level="2",type="unified"}': 2,
      'sysinfo_block_device_size_bytes{device="c0t0d0"}': 8 * 2 ** 30,
      'sysinfo_partition_used_bytes{device="c0t0d0s0"}': 2 ** 30,
      'sysinfo_partition_start_bytes{device="c0t0d0s1"}': 2 ** 32,
      'sysinfo_partition_info{device="c0t0d0s1",disk="c0t0d0",fstype="swap",number="1",type="3",usage="swap"}': 1,
      'sysinfo_network_address_info{address="192.0.2.7",device="hme0",family="ipv4",prefix_length="24"}': 1,
      'sysinfo_network_address_info{address="198.51.100.7",device="hme1",family="ipv4",prefix_length="25"}': 1,
      'sysinfo_license_expiry_timestamp_seconds{expires="1999-12-31",feature="compiler"}': Date.UTC(2000, 0, 1) / 1000,
      'sysinfo_site_info{Asset_Tag="Zürich 4711"}': 1,
      sysinfo_packages_installed: 1,
      sysinfo_report_uptime_seconds: 10 * 86_400,
      sysinfo_report_skipped_records: 0,
    });
    // The boot time has no zone, and serial numbers are no labels.
    expect(Object.keys(series).join()).not.toMatch(/boot_time|build_info|process_|scrape_collector|838F0042|LJ123456/);
  });

  test('keeps what has no field of its own, but never a licence key', async () => {
    const { report } = await parseReport(text, 'f');
    expect(report.general?.details).toEqual([
      { keyword: 'manlong', label: 'Manufacturer (Full)', value: 'Sun Microsystems' },
    ]);
    expect(report.netif).toEqual([
      {
        name: 'hme1',
        address: '198.51.100.7',
        netmask: '255.255.255.128',
        speedBitsPerSecond: 1e8,
        flags: ['UP', 'BROADCAST'],
      },
    ]);
    expect(report.software?.[0]).toMatchObject({
      builtAtSeconds: 907_665_120,
      description: 'Root files.\nNeeded to boot.',
    });
    expect(writeJson(report)).not.toContain('SECRET');
  });

  test('is narrowed by class, name and type', async () => {
    const { report } = await parseReport(text, 'f');
    const narrowed = select(report, {
      classes: ['general', 'partition'],
      names: ['HOSTNAME', 'manlong', '/'],
      withSerials: true,
    });
    expect(narrowed).toEqual({
      general: { hostName: 'sun7', details: report.general?.details },
      partition: [report.partition?.[0]],
    });
    const disks = select(report, { classes: ['device'], types: ['diskdrive'], withSerials: true });
    expect(disks.device?.map(({ name, serial }) => [name, serial])).toEqual([['c0t0d0', 'LJ123456']]);
    expect(writeJson(select(report, { classes: ['general', 'device'], withSerials: false }))).not.toMatch(
      /838F|LJ12|C0FFEE/,
    );
  });
});

test('reports that an earlier version saved still open', async () => {
  const [records, json] = await Promise.all(
    ['saved-1.txt', 'saved-1.json'].map((name) => parseReport(sample(name), name)),
  );
  expect(records).toEqual(json);
  expect(await seriesInReport(sample('saved-1.txt'))).toMatchObject({
    node_boot_time_seconds: 1_700_000_000,
    node_memory_Active_anon_bytes: 12 * 1024,
    'sysinfo_cpu_cache_instances{cpus="0-2",level="2",type="unified"}': 1,
    'sysinfo_partition_used_bytes{device="sda1"}': 2 ** 28,
    sysinfo_report_skipped_records: 0,
  });
});

test('the writer puts each field at the number that the manuals give it', () => {
  const partition = {
    path: '/dev/a1',
    name: 'a1',
    disk: 'a',
    number: 1,
    usage: 'filesystem',
    mountPoint: '/',
  } as const;
  const extent = { sizeBytes: 4096, usedBytes: 100, sectorBytes: 512, firstSector: 10 };
  const caches = [{ name: 'L1 Data', sizeBytes: 65_536, ways: 4, lineBytes: 64, type: 'data', level: 1 }] as const;
  const device = [
    { name: 'c', caches },
    { name: 'd', parent: 'c', type: 'diskdrive', bus: 'scsi', capacityBytes: 2 ** 36 },
  ];
  expect(
    writeRecords({ general: { bootTime: '1999-06-09T11:55:41' }, device, partition: [{ ...partition, ...extent }] }),
  ).toBe(
    lines(
      'general||boottime|Boot time|Wed Jun  9 11:55:41 1999',
      `device|name|c${'|'.repeat(23 - 2)}d${'|'.repeat(28 - 23)}`,
      'device|cacheinfo|c|L1 Data|64 KB|4||64||||2|1|||||||+||',
      `device|name|d||c||diskdrive${'|'.repeat(15 - 6)}SCSI|Small Computer System Interface${'|'.repeat(24 - 16)}64 GB||||`,
      'device|totaldisk||64 GB',
      'partition|name|/dev/a1|a1|a1|1|||||FILESYSTEM|/||4096|100|512|10|17|8|+|a',
    ),
  );
});

test.each([
  ['general||memory|Memory|lots', 'memory should be a size such as 64 KB, not "lots"'],
  ['general||memory|Memory|1024', 'memory should be a size such as 64 KB, not "1024"'],
  ['general||memory|Memory|1,5 GB', 'memory should be a size such as 64 KB, not "1,5 GB"'],
  ['partition|name|/dev/a|a||||||||||12x', 'field 13 should be a number, not "12x"'],
  ['device|name||x', 'field 2 is empty'],
  ['netif|prop|mtu|MTU|1500', 'no name record comes before it'],
  ['general hostname db1', 'not a record'],
  [`kernel||a|b|${'x'.repeat(MAX_LINE_LENGTH)}`, `longer than the limit of ${MAX_LINE_LENGTH} characters`],
])('bad record %# is named by its line and skipped', async (record, cause) => {
  const parsed = await parseReport(lines('general||osname||AIX', record, 'general||osvers||7.2'), 'f');
  expect(parsed).toEqual({
    report: { general: { osName: 'AIX', osVersion: '7.2' } },
    skippedCount: 1,
    problems: [`f:2: ${cause}`],
  });
});

test('a field that a later edition appended changes nothing', async () => {
  const partition = 'partition|name|/dev/a|a|d|1|||||FILESYSTEM|/|rw|4096|0|512|0|7|8';
  const memory = 'general||memory|Memory|1 KB';
  expect(await factsIn(`${partition}|new`, `${memory}|new`)).toEqual(await factsIn(partition, memory));
});

test('records may come before their name record, and names may repeat', async () => {
  const report = await factsIn(
    'hardware|desc|d0|Driver|sd',
    'hardware|name|d0|disk',
    ...['1', '2'].flatMap((version) => ['license|name|cc', `license|prop|cc|softver||${version}`]),
  );
  expect(report).toEqual({
    device: [{ name: 'd0', alias: 'disk', driver: 'sd' }],
    license: [
      { name: 'cc', version: '1' },
      { name: 'cc', version: '2' },
    ],
  });
});

test("a terminal's colour codes and prompts change nothing", async () => {
  const expected = { general: { osName: 'AIX' } };
  expect(await factsIn('\x1b[?2004l\x1b[01;31mgeneral\x1b[m\x1b[K||osname||AIX\0')).toEqual(expected);
  expect(await factsIn('$ report --format json', writeJson(expected), '${USER} $')).toEqual(expected);
});

test('a hung mount has the label that alerts match on, as in a scrape', async () => {
  const text = writeJson({ filesys: [{ name: '/nfs', error: 'no answer in time' }] });
  expect(await seriesInReport(text)).toMatchObject({
    'node_filesystem_device_error{device_error="mountpoint timeout",mountpoint="/nfs"}': 1,
  });
});

test('what a report does not say is not called unused or writable', async () => {
  const series = await seriesInReport(
    lines('partition|name|/dev/a|a|d|1|||||RAW', 'filesys|name|/x', 'filesys|prop|/x|error||permission denied'),
  );
  expect(series).toEqual({
    'sysinfo_partition_info{device="a",disk="d",number="1"}': 1,
    'node_filesystem_device_error{device_error="permission denied",mountpoint="/x"}': 1,
    sysinfo_report_skipped_records: 0,
    sysinfo_report_omitted_items: 0,
  });
});

test('memory fields can never give one metric twice', async () => {
  const text = lines('memory||a_b|1 KB', 'memory||a-b|2 KB', 'memory||a_b_bytes||3', 'memory||a_b|4 KB');
  expect(await seriesInReport(text)).toEqual({
    node_memory_a_b_bytes: 1024,
    sysinfo_report_skipped_records: 0,
    sysinfo_report_omitted_items: 0,
  });
});

test.each([
  ['', /^f: no records; expected JSON, or lines such as/],
  ['$ sysinfo | more\npatch|name|1\n', /^f: no records/],
  ['general||memory||x\n', /^f: no records; f:1: memory should be/],
  ['{"version": 2, "general": {}}', /^f: only JSON reports with "version": 1/],
  ['{"version": 1,\n"general": {]', /^f: not valid JSON at line 2/],
  ['$ cat f\n\n{"version": 1,\n"general": {]', /^f: not valid JSON at line 4/],
])('file %# is refused', async (text, message) => {
  await expect(parseReport(text, 'f')).rejects.toThrow(message);
});

test('a JSON entry that breaks the schema is named and skipped', async () => {
  const partition = [
    { name: 'a', sizeBytes: '1' },
    { name: 'b', future: 1, disk: null },
  ];
  expect(await parseReport(JSON.stringify({ version: 1, partition, future: [] }), 'f')).toEqual({
    report: { partition: [{ name: 'b' }] },
    skippedCount: 1,
    problems: ['f: partition[0].sizeBytes: does not match the schema'],
  });
});

test.each(['', ' ', 'a', '.', '\n', '|'.repeat(9)])('%j is no separator', (text) => {
  expect(() => parseSeparator(text)).toThrow('expected a tab');
});
