import { expect, test } from 'vitest';
import { isDeclared } from '../../scripts/declarations.js';
import { checks, findTrouble } from '../../src/attention/findings.js';
import { Readings } from '../../src/attention/readings.js';
import { DEFAULT_SOURCES, OPT_IN_SOURCES } from '../../src/attention/unchecked.js';
import { collectors } from '../../src/collectors/index.js';
import { gauge } from '../../src/metrics/metric.js';
import { attentionSection } from '../../src/report/pretty/attention.js';
import { renderSections } from '../../src/report/pretty/table.js';
import { attentionCard } from '../../src/status/attention-card.js';
import { markup } from '../../src/status/markup.js';
import { rules } from '../support/dashboards.js';
import { parseExposition } from '../support/exposition.js';

function readingsOf(...lines: string[]): Readings {
  const samples = parseExposition(lines.map((line) => `${line}\n`).join(''));
  const names = [...new Set(samples.map(({ name }) => name))];
  expect(names.filter((name) => !isDeclared(name))).toEqual([]);
  return new Readings(
    names.map((name) => ({ metric: gauge(name, 'x'), samples: samples.filter((sample) => sample.name === name) })),
  );
}
const textsFor = (...lines: string[]) =>
  findTrouble(readingsOf(...lines)).flatMap(({ severity, text }) => (severity === 'unknown' ? [] : text));

const SRV = '{mountpoint="/srv",fstype="ext4"}';
const SIZE = `node_filesystem_size_bytes${SRV} 100`;
const MD = 'node_md_disks_required{device="md0"} 2';
const EXPIRY = 'sysinfo_license_expiry_timestamp_seconds{feature="a",expires="X"}';
const inDays = (days: number) => Date.now() / 1000 + days * 86_400;

/** What is said, the series with the bad and the good value, and any other series of that host. */
const CASES: [string, string, number, number, ...string[]][] = [
  ['/srv is 97% full.', `node_filesystem_avail_bytes${SRV}`, 3, 6, SIZE],
  ['/srv is 99% full.', `node_filesystem_readonly${SRV}`, 0, 1, SIZE, `node_filesystem_avail_bytes${SRV} 1`],
  ['/srv is 100% full.', `node_filesystem_avail_bytes${SRV}`, 49 * 2 ** 30, 51 * 2 ** 30, `${SIZE}e12`],
  ['/srv uses 98% of its inodes.', `node_filesystem_files_free${SRV}`, 2, 10, `node_filesystem_files${SRV} 100`],
  ['/srv is in /etc/fstab, but is not mounted.', 'sysinfo_fstab_mounted{mountpoint="/srv"}', 0, 1],
  ['Array md0 is broken.', 'node_md_state{device="md0",state="broken"}', 1, 0, MD],
  [
    'Array md0 has not started.',
    'node_md_blocks{device="md0"}',
    1e9,
    10_402,
    MD,
    'node_md_state{device="md0",state="inactive"} 1',
  ],
  ['The ext4 filesystem on sda has errors: 2 since its last check.', 'sysinfo_ext4_errors_total{device="sda"}', 2, 0],
  ['Commands to disk sda have timed out: 1 since it was attached.', 'sysinfo_scsi_timeouts_total{device="sda"}', 1, 0],
  [
    'Array md0 lacks 1 of its members.',
    'node_md_degraded{device="md0"}',
    1,
    0,
    MD,
    'node_md_raid_disks{device="md0"} 2',
  ],
  [
    'Array md0 has marked 1 of its members as failed.',
    'node_md_disks{device="md0",state="failed"}',
    1,
    0,
    'node_md_disks{device="md0",state="active"} 2',
  ],
  ['Btrfs filesystem 7c lacks its device 2.', 'sysinfo_btrfs_device_missing{uuid="7c",devid="2"}', 1, 0],
  [
    'ZFS pool a is faulted.',
    'node_zfs_zpool_state{zpool="a",state="faulted"}',
    1,
    0,
    'node_zfs_zpool_state{zpool="b",state="online"} 1',
  ],
  ['Multipath device san has lost 1 of its paths.', 'node_dmmultipath_device_paths_failed{device="san"}', 1, 0],
  [
    'Memory controller 0 has uncorrectable errors: 1 since boot.',
    'node_edac_uncorrectable_errors_total{controller="0"}',
    1,
    0,
  ],
  [
    'PCIe device a has fatal errors: 1 since boot.',
    'sysinfo_pcie_errors_total{device="a",severity="fatal"}',
    1,
    0,
    'sysinfo_pcie_errors_total{device="a",severity="correctable"} 9',
  ],
  [
    'Sensor t of c is at 95 °C.',
    'node_hwmon_temp_crit_celsius{chip="c",sensor="t"}',
    94,
    0,
    'node_hwmon_temp_celsius{chip="c",sensor="t"} 95',
  ],
  ['Memory is 97% full.', 'node_memory_MemAvailable_bytes', 3, 10, 'node_memory_MemTotal_bytes 100'],
  [
    'Kernel table pids is 95% full.',
    'sysinfo_kernel_table_limit{resource="pids"}',
    100,
    0,
    'sysinfo_kernel_table_used{resource="pids"} 95',
  ],
  [
    'User app has 95 of 100 inotify watches.',
    'sysinfo_inotify_watches{user="app"}',
    95,
    50,
    'sysinfo_inotify_watches_limit{user="app"} 100',
  ],
  [
    'User 7 has 95 of 100 inotify instances.',
    'sysinfo_inotify_instances{uid="7"}',
    95,
    50,
    'sysinfo_inotify_instances_limit{uid="7"} 100',
  ],
  [
    'Unit a has failed.',
    'node_systemd_unit_state{name="a",state="failed"}',
    1,
    0,
    'node_systemd_unit_state{name="b",state="active"} 1',
  ],
  [
    'The accept queue of TCP port 80 is full.',
    'sysinfo_tcp_listen_queue_length{port="80"}',
    129,
    128,
    'sysinfo_tcp_listen_queue_limit{port="80"} 128',
  ],
  ['Bond b has lost 1 of its links.', 'node_bonding_active{master="b"}', 1, 2, 'node_bonding_slaves{master="b"} 2'],
  ['The clock is not synchronised.', 'node_timex_maxerror_seconds', 16, 0.1, 'node_timex_sync_status 0'],
  ['The sysctl a should be 1.', 'sysinfo_sysctl_drift{name="a",expected="1"}', 1, 0],
  [
    'Btrfs device a has read errors: 3 since they were reset.',
    'node_btrfs_device_errors_total{device="a",type="read"}',
    3,
    0,
  ],
  ['The licence for a ended on X.', EXPIRY, inDays(-2), inDays(-8)],
  ['The licence for a ends on X.', EXPIRY, inDays(29), inDays(31)],
  ['The licence for a ended on X.', EXPIRY.replace('X', 'Y'), inDays(-400), inDays(363), `${EXPIRY} ${inDays(-2)}`],
  [
    'The licence for a ends on X.',
    'sysinfo_license_info{feature="a",expires="permanent"}',
    0,
    1,
    `${EXPIRY} ${inDays(2)}`,
  ],
  [
    'The new configuration is invalid, so the agent runs on its old one.',
    'sysinfo_exporter_config_last_reload_successful',
    0,
    1,
  ],
  [
    'Push has lost points: 9 since the agent started.',
    'sysinfo_otlp_dropped_points_total',
    9,
    0,
    'sysinfo_otlp_rejected_points_total 0',
  ],
  ['A text file of metrics cannot be read.', 'node_textfile_scrape_error', 1, 0],
  [
    'Collector cpu is failing, so what it reads is not checked.',
    'node_scrape_collector_success{collector="cpu"}',
    0,
    1,
  ],
];

test.each(CASES)('%s', (text, series, bad, good, ...others) => {
  expect(textsFor(`${series} ${bad}`, ...others)).toEqual([text]);
  expect(textsFor(`${series} ${good}`, ...others)).toEqual([]);
});

test('labels tell a hung mount from a forbidden one, an offline disk from a running one, and storage from an image', () => {
  expect(
    textsFor(
      'node_filesystem_device_error{mountpoint="/a",device_error="mountpoint timeout"} 1',
      'node_filesystem_device_error{mountpoint="/b",device_error="permission denied"} 1',
      'sysinfo_scsi_state{device="sda",state="running"} 1',
      'sysinfo_scsi_state{device="sdb",state="offline"} 1',
      'node_filesystem_size_bytes{fstype="squashfs"} 100',
      'node_filesystem_avail_bytes{fstype="squashfs"} 0',
    ),
  ).toEqual(['/a does not answer: mountpoint timeout.', 'Disk sdb is offline.']);
});

test('a dead path is no offline disk while its multipath device has another', () => {
  expect(
    textsFor(
      'sysinfo_scsi_state{device="sda",state="transport-offline"} 1',
      'node_dmmultipath_path_state{device="a",path="sda",state="transport-offline"} 1',
      'node_dmmultipath_device_paths_active{device="a"} 1',
      'sysinfo_scsi_state{device="sdb",state="transport-offline"} 1',
      'node_dmmultipath_path_state{device="b",path="sdb",state="transport-offline"} 1',
      'node_dmmultipath_device_paths_active{device="b"} 0',
    ),
  ).toEqual(['Disk sdb is transport-offline.']);
});

test('each check has the name and the severity of an alert', () => {
  const severities = Object.fromEntries(rules.map(({ alert, labels }) => [alert, labels.severity]));
  expect(severities).toMatchObject(Object.fromEntries(checks.map(({ alert, severity }) => [alert, severity])));
});

test('the critical comes first, and a flood of one kind hides no other', () => {
  const units = Array.from({ length: 100 }, (_, name) => `node_systemd_unit_state{name="${name}",state="failed"} 1`);
  const others = ['node_md_degraded{device="md0"} 1', 'node_edac_uncorrectable_errors_total{controller="0"} 1'];
  expect(textsFor(...units, ...others, 'node_textfile_scrape_error 1')).toEqual([
    'Memory controller 0 has uncorrectable errors: 1 since boot.',
    'Array md0 lacks 1 of its members.',
    ...[0, 1, 2, 3, 4].map((name) => `Unit ${name} has failed.`),
    'And 95 more of this kind.',
    'A text file of metrics cannot be read.',
  ]);
});

const page = (readings: Readings) => markup`${attentionCard(readings, [], undefined)}`.source;
const terminal = (readings: Readings) => renderSections([attentionSection(findTrouble(readings))], false);

const NOTHING = 'Nothing needs attention.';
const ran = (name: string) => `node_scrape_collector_success{collector="${name}"} 1`;
const HEALTHY = [...DEFAULT_SOURCES.map(ran), 'node_memory_MemTotal_bytes 100', `node_filesystem_device_error${SRV} 0`];
const healthyWithout = (word: string) => HEALTHY.filter((line) => !line.includes(word));

test('the page and the report say so when nothing is wrong', () => {
  for (const show of [page, terminal]) expect(show(readingsOf(...HEALTHY))).toContain(NOTHING);
});

test.each([
  ['these collectors are off: mdadm.', healthyWithout('mdadm')],
  ['these collectors found nothing to read: filesystem.', healthyWithout('/srv')],
  [
    'The space on /a is not checked: permission denied.',
    [...HEALTHY, 'node_filesystem_device_error{mountpoint="/a",device_error="permission denied"} 1'],
  ],
])('they do not say so when they do not know: %s', (text, lines) => {
  for (const shown of [page, terminal].map((show) => show(readingsOf(...lines)))) {
    expect(shown).toContain(text);
    expect(shown).not.toContain(NOTHING);
  }
});

test('a collector that read only a part is named, for as long as it has the fault', () => {
  const readings = readingsOf(...HEALTHY, 'sysinfo_collector_errors_total{collector="mdadm"} 1');
  const stillFaulty = markup`${attentionCard(readings, [{ name: 'mdadm', problem: 'bad line' }], undefined)}`.source;
  for (const shown of [terminal(readings), stillFaulty]) expect(shown).toContain('collectors have faults: mdadm.');
  expect(page(readings)).toContain(NOTHING);
});

test('the page names the opt-in checks that are off', () => {
  expect(page(readingsOf(...HEALTHY, ran('inotify'), ran('tcp_listeners')))).toContain(
    'Not checked without a flag: failed units (--collector.systemd).',
  );
});

test('the sources of the checks are collectors, and are opt-in or not as the lists say', () => {
  const namesOf = (isOptIn: boolean) =>
    collectors.filter(({ optIn = false }) => optIn === isOptIn).map(({ name }) => name);
  expect(namesOf(false)).toEqual(expect.arrayContaining(DEFAULT_SOURCES));
  expect(namesOf(true)).toEqual(expect.arrayContaining(Object.keys(OPT_IN_SOURCES)));
});

test('a name from the host stays text', () => {
  const readings = readingsOf('sysinfo_fstab_mounted{mountpoint="/<img>\x1b[2J"} 0');
  expect(page(readings)).toContain('/&#60;img&#62;');
  expect(terminal(readings)).toContain('/<img>');
  expect(page(readings) + terminal(readings)).not.toContain('\x1b');
});
