// Each alert under `promtool test rules`: a host on which it fires, and healthy hosts that look much like that one.
import { constants } from 'node:os';
import { getSystemErrorName } from 'node:util';
import { expect, test } from 'vitest';
import { describeError } from '../../src/host/errors.js';
import { rules, RULES_FILE } from '../support/dashboards.js';
import { AGENT, expectPromtoolToPass, filesystem, inputSeries, type Series } from '../support/promtool.js';

/** The rules are judged at minute 120. */
interface Case {
  fires: Series;
  says: string;
  labels?: Record<string, string>;
  quiet: Record<string, Series>;
}

const NOW = 120 * 60;
const DAY = 86_400;
const GIB = 2 ** 30;
const DISK = { mountpoint: '/srv', fstype: 'ext4' };

const space = (available: string | number, more: Series = {}, fstype?: string) =>
  filesystem({ size_bytes: 1000, avail_bytes: available, ...more }, fstype);
const inodes = (free: string | number, files = 1000) => filesystem({ files, files_free: free });
const unmeasured = (error: string) => ({
  [`node_filesystem_device_error{mountpoint="/nfs",device_error="${error}"}`]: 1,
});
const kernelTable = (used: number, limit: number) => ({
  'sysinfo_kernel_table_used{resource="pids"}': used,
  'sysinfo_kernel_table_limit{resource="pids"}': limit,
});
const licence = (days: number) => ({
  [`sysinfo_license_expiry_timestamp_seconds{feature="solver",expires="${days}"}`]: NOW + days * DAY,
});
const PERMANENT = { 'sysinfo_license_info{feature="solver",expires="permanent"}': 1 };
const [GONE, ALWAYS_RISING] = ['1x100 stale', '0+1x120'];

const CASES: Record<string, Case> = {
  SysinfoFilesystemAlmostFull: {
    fires: space(30),
    says: '/srv on web1 is 97% full.',
    labels: DISK,
    quiet: {
      'room left': space(60),
      'read-only': space(0, { readonly: 1 }),
      squashfs: space(0, {}, 'squashfs'),
      tmpfs: space(0, {}, 'tmpfs'),
      'no size': space(0, { size_bytes: 0 }),
      'a large volume': space(3000 * GIB, { size_bytes: 100_000 * GIB }),
      "node_exporter's series": { ...space(30), [AGENT]: '_' },
    },
  },
  SysinfoFilesystemFillingUp: {
    fires: space('220-1x120'),
    says: '/srv on web1 is 90% full, and filling.',
    labels: DISK,
    quiet: { steady: space(100), 'mostly empty': space('900-1x120'), slow: space('150-0.01x120') },
  },
  SysinfoInodesAlmostGone: {
    fires: inodes(20),
    says: '/srv on web1 uses 98% of its inodes.',
    labels: DISK,
    quiet: { 'some left': inodes(100), 'no fixed number': inodes(0, 0) },
  },
  SysinfoInodesFillingUp: {
    fires: inodes('220-1x120'),
    says: '/srv on web1 uses 90% of its inodes, and more each hour.',
    labels: DISK,
    quiet: { steady: inodes(100) },
  },
  SysinfoMountHung: {
    fires: unmeasured('mountpoint timeout'),
    says: '/nfs on web1 does not answer: mountpoint timeout.',
    labels: { mountpoint: '/nfs', device_error: 'mountpoint timeout' },
    quiet: { forbidden: unmeasured('permission denied'), 'out of sight': unmeasured('no such file or directory') },
  },
  SysinfoMountBecameReadOnly: {
    fires: filesystem({ readonly: '0x60 1x60' }),
    says: '/srv on web1 was writable within the last day, and is not now.',
    labels: DISK,
    quiet: {
      'always read-only': filesystem({ readonly: 1 }),
      'writable again': filesystem({ readonly: '0x30 1x30 0x60' }),
    },
  },
  SysinfoRaidDegraded: {
    fires: { 'node_md_degraded{device="md0"}': 1 },
    says: 'md0 on web1 lacks 1 of its members.',
    labels: { device: 'md0' },
    quiet: { whole: { 'node_md_degraded{device="md0"}': 0 } },
  },
  SysinfoMemoryPressure: {
    fires: { node_pressure_memory_stalled_seconds_total: '0+15x120' },
    says: 'web1 has all its busy tasks waiting for memory 25% of the time.',
    quiet: { light: { node_pressure_memory_stalled_seconds_total: '0+3x120' } },
  },
  SysinfoIoPressure: {
    fires: { node_pressure_io_stalled_seconds_total: '0+30x120' },
    says: 'web1 has all its busy tasks waiting for I/O 50% of the time.',
    quiet: { 'a short backup': { node_pressure_io_stalled_seconds_total: '0x100 0+50x20' } },
  },
  SysinfoOomKill: {
    fires: { node_vmstat_oom_kill: '3x115 4x5' },
    says: 'web1 has killed a process for lack of memory in the last 15 minutes.',
    quiet: { 'long ago': { node_vmstat_oom_kill: 3 }, rebooted: { node_vmstat_oom_kill: '3x115 0x5' } },
  },
  SysinfoKernelTableNearFull: {
    fires: kernelTable(95, 100),
    says: 'pids on web1 is at 95% of its limit.',
    labels: { resource: 'pids' },
    quiet: { half: kernelTable(50, 100), unlimited: kernelTable(1e9, 2 ** 63), 'switched off': kernelTable(1, 0) },
  },
  SysinfoSysctlDrift: {
    fires: { 'sysinfo_sysctl_drift{name="vm.swappiness",expected="10"}': 1 },
    says: 'vm.swappiness on web1 should be 10.',
    labels: { name: 'vm.swappiness', expected: '10' },
    quiet: { 'as expected': { 'sysinfo_sysctl_drift{name="vm.swappiness",expected="10"}': 0 } },
  },
  SysinfoLicenseExpiring: {
    fires: licence(10),
    says: 'solver on web1 is licensed for another 10d 0h 0m 0s.',
    labels: { feature: 'solver' },
    quiet: {
      distant: licence(40),
      renewed: { ...licence(10), ...licence(375) },
      permanent: { ...licence(10), ...PERMANENT },
    },
  },
  SysinfoLicenseExpired: {
    fires: licence(-2),
    says: 'solver on web1 has had no licence for 2d 0h 0m 0s.',
    labels: { feature: 'solver' },
    quiet: { valid: licence(2), renewed: { ...licence(-2), ...licence(363) }, abandoned: licence(-400) },
  },
  SysinfoCollectorFailing: {
    fires: { 'node_scrape_collector_success{collector="hwmon"}': 0 },
    says: 'hwmon on web1 gives no figures, so the alerts on them cannot fire.',
    labels: { collector: 'hwmon' },
    quiet: {
      briefly: { 'node_scrape_collector_success{collector="hwmon"}': '1x117 0x3' },
      "node_exporter's absent hardware": { 'node_scrape_collector_success{collector="zfs"}': 0, [AGENT]: '_' },
    },
  },
  SysinfoAgentDown: {
    fires: { up: '1x100 0x20', [AGENT]: GONE },
    says: 'web1 does not answer scrapes.',
    quiet: { 'another program': { up: 0, [AGENT]: '_' }, retired: { up: GONE, [AGENT]: GONE } },
  },
  SysinfoPushSilent: {
    fires: { [AGENT]: '1x100' },
    says: 'web1 pushed within the last hour, and no longer does.',
    quiet: {
      upgraded: { [AGENT]: '1x100', [`${AGENT}{version="2"}`]: '_x100 1x20' },
      'scraped, then retired': { up: GONE, [AGENT]: GONE },
    },
  },
  SysinfoPushFallingBehind: {
    fires: {
      sysinfo_otlp_queue_size_bytes: 0,
      sysinfo_otlp_spool_size_bytes: 2 ** 20,
      sysinfo_otlp_failed_requests_total: ALWAYS_RISING,
    },
    says: 'web1 holds 1MiB of undelivered readings.',
    quiet: {
      'a request in flight': { sysinfo_otlp_queue_size_bytes: 9000, sysinfo_otlp_failed_requests_total: 4 },
      'retries that work': { sysinfo_otlp_queue_size_bytes: 0, sysinfo_otlp_failed_requests_total: ALWAYS_RISING },
    },
  },
  SysinfoPushLosingData: {
    fires: { sysinfo_otlp_dropped_points_total: 0, sysinfo_otlp_rejected_points_total: ALWAYS_RISING },
    says: 'web1 has had points dropped or rejected in the last 15 minutes.',
    quiet: { 'long ago': { sysinfo_otlp_dropped_points_total: 500, sysinfo_otlp_rejected_points_total: 7 } },
  },
};

/** `team` stands for the labels that route an alert, which must reach it. */
const TARGET = { job: 'hosts', instance: 'web1', team: 'shop' };

function ruleTest(name: string, series: Series, alertname: string, expected: object[]) {
  return {
    name,
    interval: '1m',
    input_series: inputSeries(series, TARGET),
    alert_rule_test: [{ eval_time: '120m', alertname, exp_alerts: expected }],
  };
}

test.each(rules)('$alert fires when it should, and only then', ({ alert, labels, annotations }) => {
  const { fires, says, labels: more, quiet } = CASES[alert] ?? expect.unreachable('it has no case');
  const expected = {
    exp_labels: { ...TARGET, ...labels, ...more },
    exp_annotations: { ...annotations, description: says },
  };
  const tests = [
    ruleTest('fires', fires, alert, [expected]),
    ...Object.entries(quiet).map(([name, series]) => ruleTest(name, series, alert, [])),
  ];
  expectPromtoolToPass(tests, [RULES_FILE]);
});

test('SysinfoMountHung fires too for a mount that fails at once, as a dead FUSE daemon or a lost export makes it', () => {
  const { alert, labels, annotations } = rules.find(({ alert }) => alert === 'SysinfoMountHung')!;
  const { EIO, ENOTCONN, ESTALE, ETIMEDOUT, EHOSTUNREACH } = constants.errno;
  const errors = [EIO, ENOTCONN, ESTALE, ETIMEDOUT, EHOSTUNREACH].map((errno) =>
    describeError(Object.assign(new Error(getSystemErrorName(-errno)), { errno: -errno })),
  );
  const tests = errors.map((error) =>
    ruleTest(error, unmeasured(error), alert, [
      {
        exp_labels: { ...TARGET, ...labels, mountpoint: '/nfs', device_error: error },
        exp_annotations: { ...annotations, description: `/nfs on web1 does not answer: ${error}.` },
      },
    ]),
  );
  expectPromtoolToPass(tests, [RULES_FILE]);
});
