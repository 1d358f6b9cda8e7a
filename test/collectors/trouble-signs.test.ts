import { expect, test } from 'vitest';
import { scsi } from '../../src/collectors/block/scsi.js';
import { ext4 } from '../../src/collectors/fs/ext4.js';
import { fstab } from '../../src/collectors/fs/fstab.js';
import { pcieAer } from '../../src/collectors/hardware/pcie-aer.js';
import { inotify } from '../../src/collectors/process/inotify.js';
import { services } from '../../src/collectors/process/services.js';
import { agentOn, collect, only } from '../support/collect.js';
import { fakeHost, folder, lines, link } from '../support/fake-host.js';

test.each([ext4, scsi, pcieAer, fstab, inotify])('$name is quiet on a host without its source', async (collector) => {
  expect(await collect(collector, {})).toMatchObject({ series: {}, success: true, logs: [] });
});

test('ext4 gives the time of the last error only where there was one', async () => {
  const { series } = await collect(ext4, {
    '/sys/fs/ext4/features/fast_commit': 'supported\n',
    ...folder('/sys/fs/ext4/dm-0', { errors_count: 0, last_error_time: 0 }),
    ...folder('/sys/fs/ext4/cciss!c0d0p1', { errors_count: 3, last_error_time: 1_700_000_000 }),
  });
  expect(series).toEqual({
    'sysinfo_ext4_errors_total{device="dm-0"}': 0,
    'sysinfo_ext4_errors_total{device="cciss/c0d0p1"}': 3,
    'sysinfo_ext4_last_error_timestamp_seconds{device="cciss/c0d0p1"}': 1_700_000_000,
  });
});

test('a SCSI disk shows at the device event, keeps its counters when it fails, and is current at each scrape', async () => {
  const host = fakeHost({ '/sys/kernel/uevent_seqnum': 1, '/sys/block/sr0/device/ioerr_cnt': '0x99\n' });
  const agent = agentOn([scsi], host);
  expect((await agent.collect()).series).toEqual({});
  host.write({
    '/sys/kernel/uevent_seqnum': 2,
    ...folder('/sys/block/sdaa', { size: 0, 'device/ioerr_cnt': '0x1f', 'device/state': 'running' }),
  });
  expect((await agent.collect()).series).toEqual({
    'sysinfo_scsi_errors_total{device="sdaa"}': 31,
    'sysinfo_scsi_state{device="sdaa",state="running"}': 1,
  });
  host.write(folder('/sys/block/sdaa/device', { iotmo_cnt: '0x10', state: 'offline' }));
  expect((await agent.collect()).series).toMatchObject({
    'sysinfo_scsi_timeouts_total{device="sdaa"}': 16,
    'sysinfo_scsi_state{device="sdaa",state="offline"}': 1,
  });
});

test("a PCIe device's errors are its totals, not the sum of its lines", async () => {
  const { series } = await collect(pcieAer, {
    '/sys/bus/pci/devices/0000:00:00.0/class': '0x060000\n',
    ...folder('/sys/bus/pci/devices/0000:3b:00.0', {
      aer_dev_correctable: lines('RxErr 2', 'BadTLP 2', 'TOTAL_ERR_COR 3'),
      aer_dev_fatal: lines('DLP 0', 'TOTAL_ERR_FATAL 0'),
    }),
  });
  expect(series).toEqual({
    'sysinfo_pcie_errors_total{device="0000:3b:00.0",severity="correctable"}': 3,
    'sysinfo_pcie_errors_total{device="0000:3b:00.0",severity="fatal"}': 0,
  });
});

const FSTAB = `# /dev/sdz /commented ext4 defaults
UUID=1 / ext4 defaults 0 1
/dev/sdb /srv/data/ xfs nofail 0 2
/dev/sdc\t/srv/my\\040files  ext4
/dev/sdd none swap sw 0 0
/swapfile /swap swap defaults
/dev/sr0 /media/cdrom udf user,noauto
filer:/a /net/a nfs noauto,x-systemd.automount
filer:/b /net/b nfs x-systemd.automount
/dev/sde /home ext4 defaults
half-a-line /nowhere`;

test.each([FSTAB, `\ufeff${FSTAB.replaceAll('\n', '\r\n')}`])('fstab: each promised mount is 1 or 0', async (text) => {
  const mounts = [
    ['/', 'ext4'],
    ['/srv/my\\040files', 'ext4'],
    ['/net/a', 'autofs'],
    ['/var/home', 'ext4'],
  ];
  const { series } = await collect(fstab, {
    '/etc/fstab': text,
    '/home': link('var/home'),
    '/proc/1/mountinfo': lines(
      ...mounts.map(([point, type], id) => `${id + 1} ${id && 1} 8:${id} / ${point} rw - ${type} x rw`),
    ),
  });
  const expected = { '/': 1, '/srv/data': 0, '/srv/my files': 1, '/net/a': 1, '/net/b': 0, '/home': 1 };
  expect(series).toEqual(
    Object.fromEntries(
      Object.entries(expected).map(([point, value]) => [`sysinfo_fstab_mounted{mountpoint="${point}"}`, value]),
    ),
  );
});

test('fstab reads octal escapes as bytes, as libmount does', async () => {
  const { series } = await collect(fstab, {
    '/etc/fstab': String.raw`/dev/sdb /caf\303\251\040\134101 ext4 defaults`,
    '/proc/1/mountinfo': lines('1 0 8:0 / / rw - ext4 x rw', String.raw`2 1 8:1 / /café\040\134101 rw - ext4 x rw`),
  });
  expect(series).toEqual({ 'sysinfo_fstab_mounted{mountpoint="/café \\101"}': 1 });
});

test('fstab says nothing where the mounts are unknown', async () => {
  expect((await collect(fstab, { '/etc/fstab': FSTAB })).series).toEqual({});
});

test('inotify sums by user, and counts an inherited descriptor once', async () => {
  const watcher = (pid: number, parent: number, uid: number, watches: number) => ({
    ...folder(`/proc/${pid}`, {
      stat: `${pid} (w) S ${parent}${' 0'.repeat(21)}`,
      status: lines('Name:\tw', `Uid:\t${uid}\t${uid}\t${uid}\t${uid}`),
      'fd/0': link('/dev/null'),
      'fd/3': link('anon_inode:inotify'),
      'fdinfo/3': lines(
        'pos:\t0',
        ...Array.from({ length: watches }, (_, wd) => `inotify wd:${wd + 1} ino:${watches}`),
      ),
    }),
  });
  const { series } = await collect(inotify, {
    ...watcher(10, 1, 1000, 3),
    ...watcher(11, 10, 1000, 3),
    ...watcher(12, 10, 1000, 2),
    ...watcher(13, 1, 7, 0),
    '/etc/passwd': 'ada:x:1000:1000::/:/bin/sh\n',
    '/proc/sys/fs/inotify/max_user_watches': 8192,
  });
  expect(series).toEqual({
    'sysinfo_inotify_watches{uid="1000",user="ada"}': 5,
    'sysinfo_inotify_instances{uid="1000",user="ada"}': 2,
    'sysinfo_inotify_watches_limit{uid="1000",user="ada"}': 8192,
    'sysinfo_inotify_watches{uid="7"}': 0,
    'sysinfo_inotify_instances{uid="7"}': 1,
    'sysinfo_inotify_watches_limit{uid="7"}': 8192,
  });
});

const [UID, ID, SANDBOX] = ['0b1c2d3e-1111-2222-3333-444455556666', 'a'.repeat(64), 'b'.repeat(64)];

test.each([
  [
    `/kubepods.slice/kubepods-burstable.slice/kubepods-burstable-pod${UID.replaceAll('-', '_')}.slice`,
    (id: string) => `cri-containerd-${id}.scope`,
  ],
  [`/kubepods/burstable/pod${UID}`, (id: string) => id],
])('the cgroups of %s have their names, and only where containers are asked for', async (pod, nameOf) => {
  const tree = {
    '/sys/fs/cgroup/cgroup.controllers': 'pids\n',
    ...folder(`/sys/fs/cgroup${pod}`, {
      'pids.current': 3,
      [`${nameOf(ID)}/pids.current`]: 2,
      [`${nameOf(SANDBOX)}/pids.current`]: 1,
    }),
    [`/var/log/containers/web-7d9_shop_front-end-${ID}.log`]: link(`/var/log/pods/shop_web-7d9_${UID}/front-end/0.log`),
  };
  const wanted = /^sysinfo_(container_info|cgroup_tasks)\{/;
  expect(only((await collect(services, tree)).series, wanted)).toEqual({});
  const series = only((await collect(services, tree, ['--collector.services.containers'])).series, wanted);
  expect(Object.entries(series).map(([key, value]) => `${key.replace(/,unit="[^"]*"/, '')} ${value}`)).toEqual([
    `sysinfo_cgroup_tasks{cgroup="${pod}"} 3`,
    `sysinfo_cgroup_tasks{cgroup="${pod}/${nameOf(ID)}"} 2`,
    `sysinfo_container_info{cgroup="${pod}",namespace="shop",pod="web-7d9"} 1`,
    `sysinfo_container_info{cgroup="${pod}/${nameOf(ID)}",container="front-end",namespace="shop",pod="web-7d9"} 1`,
  ]);
});
