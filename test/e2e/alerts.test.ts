// Each alert under `promtool test rules`: a host on which it fires, and healthy hosts that look much like that one.
import { constants } from 'node:os';
import { getSystemErrorName } from 'node:util';
import { expect, test } from 'vitest';
import { describeError } from '../../src/host/errors.js';
import { rules } from '../support/dashboards.js';
import { tempFile } from '../support/fake-host.js';
import { AGENT, expectPromtoolToPass, filesystem, inputSeries, type Series } from '../support/promtool.js';

/** The rules are judged at minute 120. */
interface Case {
  fires: Series;
  says: string;
  labels?: Record<string, string>;
  /** Other hosts on which the same alert must fire. */
  alsoFires?: Record<string, Series>;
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

const LAST_DELIVERY = 'sysinfo_otlp_last_success_timestamp_seconds';
/** Nothing was delivered from minute 60 to minute 112. Then the spool filled the gap. */
const OUTAGE = { [LAST_DELIVERY]: '0+60x60 3600x50 6720+60x8' };
const NO_OUTAGE = { [LAST_DELIVERY]: '0+60x120' };
/** The same outage without a spool. */
const gap = (before: number, after: number) => `${before}x60 _x51 ${after}x8`;

/** For a counter of rare events, on a host that only pushes. */
function event(counter: string): Pick<Case, 'fires' | 'alsoFires' | 'quiet'> {
  return {
    fires: { [counter]: '3x115 4x5' },
    alsoFires: {
      'inside a gap': { [counter]: gap(3, 4), [AGENT]: gap(1, 1) },
      'after a reboot inside a gap': { [counter]: gap(3, 1), [AGENT]: gap(1, 1) },
      'delivered late': { [counter]: '3x70 4x50', ...OUTAGE },
      'delivered late by an agent that started in the outage': {
        [counter]: '3x70 4x50',
        [LAST_DELIVERY]: '0+60x60 0x50 6720+60x8',
      },
    },
    quiet: {
      'long ago': { [counter]: '3x70 4x50', ...NO_OUTAGE },
      rebooted: { [counter]: '3x115 0x5' },
      'an uneventful gap': { [counter]: gap(3, 3), [AGENT]: gap(1, 1) },
      'a reboot inside a gap': { [counter]: gap(3, 0), [AGENT]: gap(1, 1) },
      'an uneventful outage': { [counter]: 3, ...OUTAGE },
      'scraped throughout the outage': { [counter]: '3x70 4x50', ...OUTAGE, up: 1 },
      'an agent that restarted': { [counter]: '3x70 4x50', [LAST_DELIVERY]: '0+60x104 0 6360+60x14' },
      'reported, and then off for 10 minutes': {
        [counter]: '3x70 4x26 _x10 0x12',
        [LAST_DELIVERY]: '0+60x97 _x10 0 6480+60x11',
      },
      'reported, and then off for a repair': {
        [counter]: '3x30 4x30 _x43 0x15',
        [LAST_DELIVERY]: '0+60x61 _x43 0 6300+60x14',
      },
    },
  };
}

/** For a gauge that is bad or good by itself. */
const gauge = (series: string, bad: number, good: number) => ({
  fires: { [series]: bad },
  quiet: { healthy: { [series]: good }, 'for a moment': { [series]: `${good}x118 ${bad}x1` } },
});

const RESIZABLE = { 'sysinfo_site_info{resizable="true"}': 1 };
/** The host is away from minute 61 to minute 90. */
const [BOTH_BOOTS, FIRST_BOOT, SECOND_BOOT] = ['1x60 _x30 1x29', '1x60', '_x91 1x29'];

function vanishing(series: (device: string) => string, [a, b, c]: string[], collector: string, more = {}) {
  const health = `node_scrape_collector_success{collector="${collector}"}`;
  const host = (...values: string[]): Series => ({
    [AGENT]: BOTH_BOOTS,
    [health]: BOTH_BOOTS,
    ...Object.fromEntries(values.map((each, index) => [series([a, b, c][index]!), each])),
  });
  const bystanders = Object.entries<string | string[]>(more).map(([name, keys]) => [
    name,
    { ...host(BOTH_BOOTS), ...Object.fromEntries([keys].flat().map((key) => [key, GONE])) },
  ]);
  return {
    fires: host(BOTH_BOOTS, FIRST_BOOT),
    alsoFires: { unplugged: { [health]: 1, [series(a!)]: 1, [series(b!)]: GONE }, 'the only one': host(FIRST_BOOT) },
    quiet: {
      rebooted: host(BOTH_BOOTS, BOTH_BOOTS),
      renamed: host(BOTH_BOOTS, FIRST_BOOT, SECOND_BOOT),
      // Nothing ends a pushed series while the agent is stopped, so both names are there for 5 minutes.
      'renamed in a quick reboot': { ...host('1x120', '1x58', '_x60 1x60'), [AGENT]: 1, [health]: 1 },
      added: host(BOTH_BOOTS, SECOND_BOOT),
      resizable: { ...host(BOTH_BOOTS, FIRST_BOOT), ...RESIZABLE },
      'a failing collector': { ...host(FIRST_BOOT), [health]: '1x60 0x59' },
      'a dead host': { ...host(FIRST_BOOT), [health]: FIRST_BOOT, [AGENT]: FIRST_BOOT },
      ...Object.fromEntries(bystanders),
    },
  };
}

const drive = (device: string, kind = 'disk', removable = 0) =>
  `sysinfo_block_device_info{device="${device}",kind="${kind}",removable="${removable}"}`;
const port = (device: string) => `node_network_up{device="${device}"}`;
const reboot = (metric: string, before: number, after: number) => ({ [metric]: `${before}x60 _x30 ${after}x29` });
const array = (state: string, blocks = 2 ** 30) => ({
  [`node_md_state{device="md0",state="${state}"}`]: 1,
  'node_md_blocks{device="md0"}': blocks,
});
const deadPath = (path: string, workingPaths: number) => ({
  'sysinfo_scsi_state{device="sda",state="offline"}': 1,
  [`node_dmmultipath_path_state{device="san",path="${path}",state="offline"}`]: 1,
  'node_dmmultipath_device_paths_active{device="san",sysfs_name="dm-0"}': workingPaths,
});
const STRIPE = { ...array('active'), 'node_md_raid_disks{device="md0"}': 2 };
const queue = (length: number | string) => ({
  'sysinfo_tcp_listen_queue_length{port="80"}': length,
  'sysinfo_tcp_listen_queue_limit{port="80"}': 128,
});
const inotify = (kind: string, used: number) => ({
  [`sysinfo_inotify_${kind}{uid="990",user="app"}`]: used,
  [`sysinfo_inotify_${kind}_limit{uid="990",user="app"}`]: 100,
});
const packets = (direction: string, bad: number, good: number) => ({
  [`node_network_${direction}_errs_total{device="eth0"}`]: `0+${bad}x120`,
  [`node_network_${direction}_packets_total{device="eth0"}`]: `0+${good}x120`,
});
const bond = (active: number) => ({
  'node_bonding_slaves{master="bond0"}': 2,
  'node_bonding_active{master="bond0"}': active,
});
const sensor = (degrees: number, limit: number) => ({
  'node_hwmon_temp_celsius{chip="cpu"}': degrees,
  'node_hwmon_temp_crit_celsius{chip="cpu"}': limit,
});
const memory = (available: number) => ({ node_memory_MemTotal_bytes: 100, node_memory_MemAvailable_bytes: available });
const clock = (status: number, error: number) => ({
  node_timex_sync_status: status,
  node_timex_maxerror_seconds: error,
});
const pcie = (severity: string) => `sysinfo_pcie_errors_total{device="0000:03:00.0",severity="${severity}"}`;
const SDA = { device: 'sda' };

const CASES: Record<string, Case> = {
  SysinfoMountMissing: {
    ...gauge('sysinfo_fstab_mounted{mountpoint="/srv"}', 0, 1),
    says: '/srv on web1 is in /etc/fstab, but is not mounted.',
    labels: { mountpoint: '/srv' },
  },
  SysinfoExt4Errors: {
    fires: { 'sysinfo_ext4_errors_total{device="sda"}': 2 },
    says: 'sda on web1 has ext4 errors: 2 since its last check.',
    labels: SDA,
    quiet: { repaired: { 'sysinfo_ext4_errors_total{device="sda"}': '2x100 0x20' } },
  },
  SysinfoBtrfsErrors: {
    ...event('node_btrfs_device_errors_total{device="sda",type="write"}'),
    says: 'sda on web1 has new Btrfs I/O or checksum errors.',
    labels: SDA,
  },
  SysinfoDiskOffline: {
    fires: { 'sysinfo_scsi_state{device="sda",state="offline"}': 1 },
    alsoFires: { 'the last path': deadPath('sda', 0), 'beside a multipath device': deadPath('sdb', 1) },
    says: 'sda on web1 is offline.',
    labels: { ...SDA, state: 'offline' },
    quiet: {
      running: { 'sysinfo_scsi_state{device="sda",state="running"}': 1 },
      'a short failover': { 'sysinfo_scsi_state{device="sda",state="blocked"}': '_x118 1x2' },
      'one of two paths': deadPath('sda', 1),
    },
  },
  SysinfoDiskTimeouts: {
    ...event('sysinfo_scsi_timeouts_total{device="sda"}'),
    says: 'sda on web1 did not answer a command in time.',
    labels: SDA,
  },
  SysinfoDiskErrors: {
    fires: { 'sysinfo_scsi_errors_total{device="sda"}': '2x115 200x5', [drive('sda')]: 1 },
    says: 'sda on web1 has failed over 50 commands in 15 minutes.',
    labels: SDA,
    quiet: {
      'polled for SMART each minute': { 'sysinfo_scsi_errors_total{device="sda"}': '900+3x120', [drive('sda')]: 1 },
      'an empty card reader': { 'sysinfo_scsi_errors_total{device="sdb"}': '0+30x120', [drive('sda')]: 1 },
      'a card that was just put in': {
        'sysinfo_scsi_errors_total{device="sdb"}': '0+30x115 3450x4',
        [drive('sdb', 'disk', 1)]: '_x116 1x4',
      },
    },
  },
  SysinfoRaidBroken: {
    fires: array('broken'),
    alsoFires: { 'not started': array('inactive'), 'a dead stripe that is called active': STRIPE },
    says: 'md0 on web1 is broken, or did not start.',
    labels: { device: 'md0' },
    quiet: {
      'a working stripe': { ...STRIPE, 'node_md_degraded{device="md0"}': 0 },
      "a firmware RAID's container": array('inactive', 10_402),
    },
  },
  SysinfoRaidMemberFailed: {
    ...gauge('node_md_disks{device="md0",state="failed"}', 1, 0),
    says: 'md0 on web1 has marked 1 of its members as failed.',
    labels: { device: 'md0', state: 'failed' },
  },
  SysinfoBtrfsDeviceMissing: {
    ...gauge('sysinfo_btrfs_device_missing{uuid="7c1e",devid="2"}', 1, 0),
    says: '7c1e on web1 lacks its device 2.',
    labels: { uuid: '7c1e', devid: '2' },
  },
  SysinfoZfsPoolUnhealthy: {
    fires: { 'node_zfs_zpool_state{zpool="tank",state="degraded"}': 1 },
    says: 'tank on web1 is degraded.',
    labels: { zpool: 'tank', state: 'degraded' },
    quiet: {
      online: {
        'node_zfs_zpool_state{zpool="tank",state="online"}': 1,
        'node_zfs_zpool_state{zpool="tank",state="degraded"}': 0,
      },
    },
  },
  SysinfoMultipathDegraded: {
    ...gauge('node_dmmultipath_device_paths_failed{device="san"}', 1, 0),
    says: 'san on web1 has lost 1 of its paths.',
    labels: { device: 'san' },
  },
  SysinfoPcieErrors: {
    fires: { [pcie('fatal')]: '0x115 1x5', [pcie('nonfatal')]: '0x115 1x5' },
    alsoFires: event(pcie('fatal')).alsoFires,
    says: '0000:03:00.0 on web1 has reported a PCIe error that was not corrected.',
    labels: { device: '0000:03:00.0' },
    quiet: { ...event(pcie('fatal')).quiet, corrected: { [pcie('correctable')]: ALWAYS_RISING } },
  },
  SysinfoPcieLinkNoisy: {
    fires: { [pcie('correctable')]: '0+10x120' },
    says: '0000:03:00.0 on web1 corrects over 100 PCIe errors every 15 minutes.',
    labels: { device: '0000:03:00.0' },
    quiet: { 'a few': { [pcie('correctable')]: ALWAYS_RISING }, 'one burst': { [pcie('correctable')]: '0x110 900x9' } },
  },
  SysinfoMemoryUncorrectableErrors: {
    ...event('node_edac_uncorrectable_errors_total{controller="0"}'),
    says: 'web1 has an uncorrectable memory error on controller 0.',
    labels: { controller: '0' },
  },
  SysinfoMemoryCorrectedErrors: {
    fires: { 'node_edac_correctable_errors_total{controller="0"}': '0+2x120' },
    says: 'web1 has corrected over 100 memory errors in a day on controller 0.',
    labels: { controller: '0' },
    quiet: { 'a stray one': { 'node_edac_correctable_errors_total{controller="0"}': '500x60 501x60' } },
  },
  SysinfoTemperatureCritical: {
    fires: sensor(95, 94),
    says: 'cpu on web1 is at 95 °C.',
    labels: { chip: 'cpu' },
    quiet: { warm: sensor(85, 94), 'no limit': sensor(40, 0) },
  },
  SysinfoDiskVanished: {
    ...vanishing(drive, ['sda', 'sdb', 'sdc'], 'block_devices', {
      'a loop device': drive('loop0', 'loop'),
      zram: drive('zram0'),
      'a USB stick': drive('sdz', 'disk', 1),
      'a USB disk that calls itself fixed': [
        drive('sdz'),
        'node_disk_info{device="sdz",path="pci-0000:00:14.0-usb-0:2:1.0-scsi-0:0:0:0"}',
      ],
    }),
    says: 'web1 has lost 1 of its disks.',
  },
  SysinfoRaidVanished: {
    ...vanishing((device) => `node_md_disks_required{device="${device}"}`, ['md0', 'md1', 'md127'], 'mdadm'),
    says: 'web1 has lost 1 of its RAID arrays.',
  },
  SysinfoNetworkCardVanished: {
    ...vanishing(port, ['enX0', 'enp3s0f1np1', 'eno2'], 'netclass', {
      'a USB adapter': port('enx00e04c680001'),
      "a management controller's USB link": port('enp0s20f0u1u6'),
      'a veth': port('veth12ab'),
      "an AWS pod's veth": port('eni0a1b2c3d4e5'),
      'a VLAN': port('eth0.7'),
      'a virtual function': port('enp3s0f0v2'),
    }),
    says: 'web1 has lost 1 of its network ports.',
  },
  SysinfoCpuVanished: {
    fires: reboot('sysinfo_cpu_threads', 64, 32),
    says: 'web1 has lost 32 of its CPUs.',
    quiet: {
      grown: reboot('sysinfo_cpu_threads', 32, 64),
      resizable: { ...reboot('sysinfo_cpu_threads', 64, 32), ...RESIZABLE },
    },
  },
  SysinfoMemoryVanished: {
    fires: reboot('node_memory_MemTotal_bytes', 768 * GIB, 752 * GIB),
    says: 'web1 has lost 16GiB of memory.',
    quiet: {
      'another kernel': reboot('node_memory_MemTotal_bytes', 768 * GIB, 767 * GIB),
      'a reserve for crash dumps': reboot('node_memory_MemTotal_bytes', 4 * GIB, 3.75 * GIB),
      resizable: { ...reboot('node_memory_MemTotal_bytes', 8 * GIB, 4 * GIB), ...RESIZABLE },
    },
  },
  SysinfoMemoryAlmostFull: { fires: memory(3), says: 'web1 uses 97% of its memory.', quiet: { busy: memory(10) } },
  SysinfoInotifyNearLimit: {
    fires: inotify('watches', 95),
    alsoFires: { instances: inotify('instances', 95) },
    says: '990 on web1 is a user (app) at 95% of an inotify limit.',
    labels: { uid: '990', user: 'app' },
    quiet: { half: { ...inotify('watches', 50), ...inotify('instances', 50) } },
  },
  SysinfoClockSkew: {
    fires: { node_timex_offset_seconds: -60 },
    alsoFires: { "against Prometheus's clock": { node_time_seconds: '60+60x120' } },
    says: 'web1 has a clock that is off by 1m 0s.',
    quiet: {
      exact: { node_timex_offset_seconds: 0.001, node_time_seconds: '1+60x120' },
      'catching up': { node_timex_offset_seconds: '0.4-0.001x120' },
    },
  },
  SysinfoClockNotSynchronised: {
    fires: clock(0, 16),
    says: 'web1 does not synchronise its clock.',
    quiet: { synchronised: clock(1, 0.1), 'steered by a daemon that leaves the flag': clock(0, 0.1) },
  },
  SysinfoAcceptQueueFull: {
    fires: queue(129),
    says: '80 on web1 has a full TCP accept queue, so new connections are dropped.',
    labels: { port: '80' },
    quiet: { 'room for one more': queue(128), 'a burst': queue('0x118 129x1') },
  },
  SysinfoBondDegraded: {
    fires: bond(1),
    says: 'bond0 on web1 has lost 1 of its links.',
    labels: { master: 'bond0' },
    quiet: { whole: bond(2) },
  },
  SysinfoNetworkErrors: {
    fires: packets('receive', 5, 95),
    alsoFires: { sending: packets('transmit', 5, 95) },
    says: 'eth0 on web1 has errors on 5% of its packets.',
    labels: { device: 'eth0' },
    quiet: { 'a few': packets('receive', 5, 95_000), idle: packets('receive', 0, 0) },
  },
  SysinfoNetworkFlapping: {
    fires: { 'node_network_carrier_changes_total{device="eth0"}': ALWAYS_RISING },
    says: 'eth0 on web1 has gone down or up over 5 times in 15 minutes.',
    labels: { device: 'eth0' },
    quiet: {
      replugged: { 'node_network_carrier_changes_total{device="eth0"}': '2x110 4x9' },
      'a bridge whose containers come and go': {
        'node_network_carrier_changes_total{device="docker0"}': ALWAYS_RISING,
      },
    },
  },
  SysinfoUnitFailed: {
    ...gauge('node_systemd_unit_state{name="backup.service",state="failed"}', 1, 0),
    says: 'backup.service on web1 has failed.',
    labels: { name: 'backup.service', state: 'failed' },
  },
  SysinfoUnitCrashLooping: {
    fires: { 'node_systemd_service_restart_total{name="shop.service"}': ALWAYS_RISING },
    says: 'shop.service on web1 was restarted over 5 times in 15 minutes.',
    labels: { name: 'shop.service' },
    quiet: { once: { 'node_systemd_service_restart_total{name="shop.service"}': '40x110 41x9' } },
  },
  SysinfoTextfileBroken: {
    ...gauge('node_textfile_scrape_error', 1, 0),
    says: 'web1 has a text file of metrics that cannot be read in full.',
  },
  SysinfoConfigReloadFailed: {
    ...gauge('sysinfo_exporter_config_last_reload_successful', 0, 1),
    says: 'web1 runs on its old configuration, because the new one is invalid.',
  },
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
      'a tmpfs that was filled and then sealed': filesystem({ readonly: '0x60 1x60' }, 'tmpfs'),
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
  SysinfoLoadHigh: {
    fires: { node_load5: 10, sysinfo_cpu_threads: 4 },
    says: 'web1 has a load of 2.5 for each CPU.',
    quiet: {
      'a larger host': { node_load5: 10, sysinfo_cpu_threads: 8 },
      'a short build': { node_load5: '1x100 20x19', sysinfo_cpu_threads: 4 },
    },
  },
  SysinfoOomKill: {
    ...event('node_vmstat_oom_kill'),
    says: 'web1 has killed a process for lack of memory.',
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
    alsoFires: {
      'dead for nearly two hours': { [AGENT]: '1x5' },
      'dead after an upgrade': { [AGENT]: '1x50', [`${AGENT}{version="2"}`]: '_x50 1x20' },
    },
    says: 'web1 has stopped pushing. It is down, cut off or retired.',
    quiet: {
      ephemeral: { [AGENT]: '1x100', 'sysinfo_site_info{ephemeral="true"}': '1x100' },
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
    alsoFires: event('sysinfo_otlp_dropped_points_total').alsoFires,
    says: 'web1 has had points dropped or rejected.',
    quiet: {
      ...event('sysinfo_otlp_dropped_points_total').quiet,
      steady: { sysinfo_otlp_dropped_points_total: 500, sysinfo_otlp_rejected_points_total: 7 },
    },
  },
};

/** `team` stands for the labels that route an alert, which must reach it. */
const TARGET = { job: 'hosts', instance: 'web1', team: 'shop' };

/** promtool evaluates every rule that it is given, at each minute of each case. */
const fileWith = (name: string) =>
  tempFile(JSON.stringify({ groups: [{ name, rules: rules.filter(({ alert }) => alert === name) }] }));

function ruleTest(name: string, series: Series, alertname: string, expected: object[]) {
  return {
    name,
    interval: '1m',
    input_series: inputSeries(series, TARGET),
    alert_rule_test: [{ eval_time: '120m', alertname, exp_alerts: expected }],
  };
}

test.each(rules)('$alert fires when it should, and only then', ({ alert, labels, annotations }) => {
  const { fires, alsoFires, says, labels: more, quiet } = CASES[alert] ?? expect.unreachable('it has no case');
  const expected = {
    exp_labels: { ...TARGET, ...labels, ...more },
    exp_annotations: { ...annotations, description: says },
  };
  const tests = [
    ...Object.entries({ fires, ...alsoFires }).map(([name, series]) => ruleTest(name, series, alert, [expected])),
    ...Object.entries(quiet).map(([name, series]) => ruleTest(name, series, alert, [])),
  ];
  expectPromtoolToPass(tests, [fileWith(alert)]);
});

test('a host that only pushes, and died on Friday evening, is still a warning on Monday morning', () => {
  const { alert, annotations } = rules.find(({ alert }) => alert === 'SysinfoPushSilent')!;
  const exp_annotations = { ...annotations, description: CASES[alert]?.says };
  const exp_alerts = [{ exp_labels: { ...TARGET, severity: 'warning' }, exp_annotations }];
  const alert_rule_test = [{ eval_time: '66h', alertname: alert, exp_alerts }];
  expectPromtoolToPass([{ ...ruleTest('weekend', {}, alert, []), alert_rule_test }], [fileWith(alert)]);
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
  expectPromtoolToPass(tests, [fileWith(alert)]);
});
