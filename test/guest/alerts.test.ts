// A real Prometheus with the shipped rules scrapes the packaged service, while the guest is broken in many ways at once.
import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  dashboards,
  interpolate,
  isLiveOnly,
  needsLiveHost,
  panelsOf,
  queriesOf,
  rules,
  selectorsIn,
} from '../support/dashboards.js';
import { Guest } from '../support/guest/guest.js';
import {
  AGENT_PORT,
  installDeb,
  PATIENCE_MILLIS,
  PATIENT_FLAGS,
  scrapeGuest,
  setFlags,
} from '../support/guest/service.js';
import { startPrometheus, scrapeJob, type Prometheus } from '../support/prometheus.js';

/** The guest has no network to reach a time server on, so this one is true from the start. */
const CLOCK = 'SysinfoClockNotSynchronised';

const DISKS = ['data', 'stripe0', 'stripe1', 'stripe2', 'stripe3'];
const disk = (serial: string) => `/dev/disk/by-id/scsi-0QEMU_QEMU_HARDDISK_${serial}`;

function hardware(folder: string): string[] {
  const drives = DISKS.flatMap((id) => {
    writeFileSync(`${folder}/${id}`, '');
    truncateSync(`${folder}/${id}`, 256 * 2 ** 20);
    return [
      ...['-drive', `id=${id}-drive,if=none,format=raw,cache=unsafe,file=${folder}/${id}`],
      ...['-device', `scsi-hd,id=${id},drive=${id}-drive,serial=${id},device_id=${id}`],
    ];
  });
  return ['-device', 'virtio-scsi-pci', ...drives];
}

const FAULTY_DISK = '$(basename /sys/bus/pseudo/drivers/scsi_debug/adapter0/host*/target*/*/block/*)';

/** mdadm would stop an array that loses a member while nothing uses it, and would later try to start an incomplete one. */
const SET_UP = `
  ln -s /dev/null /run/systemd/system/mdadm-last-resort@.timer
  modprobe scsi_debug dev_size_mb=16
  udevadm settle
  mdadm --quiet --create /dev/md0 --run --level=0 --raid-devices=2 ${disk('stripe0')} ${disk('stripe1')}
  mdadm --quiet --create /dev/md1 --run --level=0 --raid-devices=2 ${disk('stripe2')} ${disk('stripe3')}
  mkfs.ext4 -q ${disk('data')}
  mkdir /srv/{data,uploads}
  printf '${disk('data')} /srv/data ext4 nofail 0 0\\nuploads /srv/uploads tmpfs size=16M 0 0\\n' >> /etc/fstab
  mount /srv/data; mount /srv/uploads
  systemd-run --quiet --unit=worker -p Restart=always sleep infinity
  systemd-run --quiet --unit=database sh -c 'exec sleep infinity </dev/md0'
  systemd-run --quiet --unit=cleanup --on-active=1 --on-unit-active=1h --timer-property=AccuracySec=1ms true
  systemd-run --quiet --unit=shop perl -MIO::Socket::INET -e \\
    'my $server = IO::Socket::INET->new(LocalAddr => "127.0.0.1:8080", Listen => 2) or die; sleep'`;

/** scsi_debug's option 2 fails each read of sector 0x1234, and 4 drops every nth command. */
const BREAK = `
  echo test > /sys/fs/ext4/$(basename $(realpath ${disk('data')}))/trigger_fs_error
  umount /srv/uploads
  systemd-run --quiet --unit=backup false
  systemctl kill worker
  for client in 1 2 3; do exec {socket}<>/dev/tcp/127.0.0.1/8080; done

  faulty=${FAULTY_DISK}; cd /sys/bus/pseudo/drivers/scsi_debug
  echo 2 > opts
  perl -e 'open my $disk, "<", $ARGV[0] or die; for (1..80) { sysseek $disk, 0x1234 * 512, 0; sysread $disk, $_, 512 }' /dev/$faulty
  echo 1 > /sys/block/$faulty/device/timeout
  echo 4 > opts; echo 10 > every_nth
  dd if=/dev/$faulty of=/dev/null count=12 iflag=direct status=none || true
  echo 0 > every_nth; echo 0 > opts

  mdadm --quiet --stop /dev/md1
  mdadm --quiet --incremental $(realpath ${disk('stripe2')}) || true

  while test -e ${disk('stripe1')}; do sleep 0.2; done
  dd if=/dev/zero of=/dev/md0 bs=1M count=2 oflag=direct status=none || true`;

/** An emulated guest on a busy machine really is stalled at times, or misses a scrape. These keep their waits. */
const PATIENT = /AgentDown|CollectorFailing|Pressure|LoadHigh/;

/** Only the waits differ from the shipped rules: `for`, and the step at which devices are counted. */
function impatientRules(): string {
  const hurried = rules.map((rule) =>
    PATIENT.test(rule.alert) ? rule : { ...rule, for: '0s', expr: rule.expr.replaceAll('[1d:5m]', '[20m:2s]') },
  );
  return JSON.stringify({ groups: [{ name: 'hurried', rules: hurried }] });
}

let guest: Guest;
let prometheus: Prometheus;

beforeAll(async () => {
  guest = await Guest.boot({ hardware, guestPorts: [AGENT_PORT] });
  await setFlags(guest, '--collector.tcp_listeners --collector.systemd.timeout=50s');
  await Promise.all([guest.run(SET_UP), installDeb(guest)]);
  await scrapeGuest(guest);
  writeFileSync(`${guest.folder}/rules.yml`, impatientRules());
  prometheus = await startPrometheus({
    global: { scrape_interval: '5s', scrape_timeout: '5s', evaluation_interval: '2s' },
    scrape_configs: [scrapeJob('guest', [new URL(guest.url(AGENT_PORT)).host])],
    rule_files: [`${guest.folder}/rules.yml`],
  });
  await prometheus.queryEventually('count_over_time(node_load1[5m]) >= 3', PATIENCE_MILLIS);
});
afterAll(async () => {
  await prometheus?.stop();
  await guest?.stop();
});

const FIRING = 'ALERTS{alertstate="firing"}';

const namesIn = (text: string) => [...new Set(text.match(/Sysinfo[A-Z]\w+/g))].sort();

test('on the healthy guest, no alert fires but the one for its clock', async () => {
  await prometheus.queryEventually(`ALERTS{alertname="${CLOCK}"}`, PATIENCE_MILLIS);
  const fired = await prometheus.query(`last_over_time(${FIRING}[10m])`);
  expect(fired.map(({ metric }) => metric.alertname)).toEqual([CLOCK]);
  expect(namesIn(await (await fetch(guest.url(AGENT_PORT))).text())).toEqual([CLOCK]);
});

describe('on the broken guest', () => {
  let expected: string[];
  beforeAll(async () => {
    const [data, faulty] = (await guest.run(`echo $(basename $(realpath ${disk('data')})) ${FAULTY_DISK}`)).split(' ');
    await guest.qmp('device_del', { id: 'stripe1' });
    await guest.run(BREAK);
    const unstarted = await guest.run(`awk '/inactive/ { print $1 }' /proc/mdstat`);
    expected = [
      'SysinfoAcceptQueueFull 8080',
      CLOCK,
      `SysinfoDiskErrors ${faulty}`,
      `SysinfoDiskTimeouts ${faulty}`,
      'SysinfoDiskVanished',
      `SysinfoExt4Errors ${data}`,
      'SysinfoMountMissing /srv/uploads',
      'SysinfoRaidBroken md0',
      `SysinfoRaidBroken ${unstarted}`,
      'SysinfoUnitFailed backup.service',
    ].sort();
  });

  test('the alert for each fault fires and names its cause, and no other does', async () => {
    const firing = async () =>
      (await prometheus.query(FIRING))
        .map(({ metric: { alertname, device, mountpoint, port, name } }) =>
          `${alertname} ${device ?? mountpoint ?? port ?? name ?? ''}`.trim(),
        )
        .sort();
    await expect.poll(firing, { timeout: 60_000, interval: 1000 }).toEqual(expected);
    const { groups } = (await (await fetch(`${prometheus.url}/api/v1/rules`)).json()).data;
    expect(groups[0].rules.filter(({ health }: { health: string }) => health !== 'ok')).toEqual([]);
  });

  test('the panels for systemd and accept queues have data, and the rules use series that exist', async () => {
    const queries = dashboards.flatMap(panelsOf).flatMap(queriesOf).filter(needsLiveHost);
    const names = rules.flatMap(({ expr }) => selectorsIn(expr).map(({ name }) => name)).filter(isLiveOnly);
    expect(Math.min(queries.length, names.length)).toBeGreaterThan(0);
    for (const query of [...queries, ...names]) await prometheus.queryEventually(interpolate(query));
  });

  test('the Host dashboard lists a problem for each alert', async () => {
    const [first] = dashboards.filter(({ uid }) => uid === 'sysinfo-host').flatMap(panelsOf);
    const listed = async () =>
      (await prometheus.query(interpolate(queriesOf(first!)[0]!))).map(({ metric }) => metric.problem);
    // The dashboard counts devices every 5 minutes, and the guest has not lived that long.
    const names = namesIn(expected.join()).filter((name) => name !== 'SysinfoDiskVanished');
    const summaries = rules.filter(({ alert }) => names.includes(alert)).map(({ annotations }) => annotations.summary);
    await expect.poll(listed, { timeout: 60_000, interval: 1000 }).toEqual(expect.arrayContaining(summaries));
  });

  /** One reading cannot show a rate, or what used to be there. */
  const visibleNow = () => namesIn(expected.join()).filter((name) => !/DiskErrors|DiskVanished/.test(name));

  test('the status page begins with those faults, in a browser', async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking'];
    const browser = await chromium.launch({ executablePath, args });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1100, height: 1000 } });
    await page.goto(guest.url(AGENT_PORT));
    // To renew the README's picture, set this to docs/status-page.png.
    const { STATUS_PAGE_PICTURE: path } = process.env;
    if (path !== undefined) await page.screenshot({ path });
    expect(namesIn(await page.locator('main > :first-child').innerText())).toEqual(visibleNow());
  });

  test('so does the report', async () => {
    const [first = ''] = (
      await guest.run(`sysinfo-exporter report ${PATIENT_FLAGS} --collector.systemd.timeout=50s`)
    ).split('\n\n');
    expect(first).toMatch(/^Needs attention\n {2}critical /);
    expect(namesIn(first)).toEqual(visibleNow());
  });
});
