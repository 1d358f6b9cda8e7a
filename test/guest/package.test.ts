// The life of the .deb on one guest, from its installation to its removal. Each test goes on from the one before.
import { execFileSync } from 'node:child_process';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tempFolder } from '../support/fake-host.js';
import { Guest, HOST_ADDRESS } from '../support/guest/guest.js';
import {
  AGENT_PORT,
  automountRequests,
  installDeb,
  PATIENCE_MILLIS,
  scrapeGuest,
  serviceLog,
  setFlags,
} from '../support/guest/service.js';
import { eventually, freePort } from '../support/processes.js';
import { releaseFile } from '../support/release.js';

const CONFIG = '/etc/sysinfo-exporter/config.yml';
const SPOOL = '/var/lib/sysinfo-exporter';

let guest: Guest;
let endpoint: string;
const receiver = { status: 503, accepted: 0 };
const server = createServer((request, response) =>
  request.resume().on('end', () => {
    if (receiver.status === 200) receiver.accepted++;
    response.writeHead(receiver.status).end();
  }),
);

beforeAll(async () => {
  const port = await freePort();
  server.listen(port, '127.0.0.1');
  endpoint = `http://${HOST_ADDRESS}:${port}`;
  guest = await Guest.boot({ guestPorts: [AGENT_PORT], hostPorts: [port] });
});
afterAll(async () => {
  await guest?.stop();
  server.close();
});

const mainPid = () => guest.run('systemctl show -P MainPID sysinfo-exporter');
const spooled = async () => (await guest.run(`ls ${SPOOL}`)).split('\n').filter((name) => name.endsWith('.v1'));
const logged = (pattern: RegExp) =>
  eventually(`${pattern} in the log`, async () => pattern.test(await serviceLog(guest)), PATIENCE_MILLIS);

async function restartWith(flags: string) {
  await setFlags(guest, flags);
  await guest.run('systemctl daemon-reload; systemctl restart sysinfo-exporter');
  return scrapeGuest(guest);
}

test('without Node.js, apt install alone gives a served /metrics', async () => {
  expect((await guest.attempt('command -v node nodejs || ldconfig -p | grep libatomic')).stdout).toBe('');
  await installDeb(guest);
  expect((await scrapeGuest(guest)).value('node_memory_MemTotal_bytes')).toBeGreaterThan(2 ** 31);
  expect(await guest.run(`ps -o user:32= -p ${await mainPid()}`)).toBe('sysinfo-exporter');
});

test('inside its sandbox every collector works, native calls and text files included', async () => {
  await guest.write('/var/lib/sysinfo-exporter-textfile/backup.prom', 'backup_age_seconds 7\n');
  const scrape = await restartWith('');
  expect(scrape.value('backup_age_seconds')).toBe(7);
  expect(scrape.value('node_timex_tick_seconds')).toBe(0.01);
  expect(scrape.all('node_scrape_collector_success').filter(({ value }) => value !== 1)).toEqual([]);
  expect(await serviceLog(guest)).not.toMatch(/WARN|ERROR/);
});

test('looking triggers no automount, whatever it is told to look at', async () => {
  await guest.run('systemd-mount --quiet --automount=yes --type=tmpfs lazy /mnt/lazy');
  const before = await automountRequests(guest);
  await restartWith(
    '--collector.filesystem.fs-types-exclude=^$ --collector.filesystem.mount-points-exclude=^$ --collector.sysctl.include-info=fs.binfmt_misc.status',
  );
  await scrapeGuest(guest);
  expect(await automountRequests(guest)).toBe(before);
  expect(await guest.run('findmnt -no FSTYPE /mnt/lazy; findmnt -no FSTYPE /proc/sys/fs/binfmt_misc')).toBe(
    'autofs\nautofs',
  );
  await guest.run('ls /mnt/lazy');
  expect((await scrapeGuest(guest)).value('node_filesystem_size_bytes', { mountpoint: '/mnt/lazy' })).toBeGreaterThan(
    0,
  );
});

test('with PID 1 hidden, the read-only sandbox is not taken for the host', async () => {
  await guest.run('mkdir /mnt/frozen; mount -t tmpfs -o ro frozen /mnt/frozen');
  const readOnly = async () => (await restartWith('')).by('mountpoint', 'node_filesystem_readonly');
  const onHost = await readOnly();
  expect(onHost).toMatchObject({ '/': 0, '/run': 0, '/mnt/frozen': 1 });
  const dropIn = '/run/systemd/system/sysinfo-exporter.service.d/hide.conf';
  await guest.write(dropIn, '[Service]\nProtectProc=invisible\n');
  try {
    expect(await readOnly()).toEqual(onHost);
  } finally {
    await guest.run(`rm ${dropIn}`);
  }
});

test('systemctl reload and SIGHUP read the config file again', async () => {
  const hasLoad = async () => (await scrapeGuest(guest)).all('node_load1').length > 0;
  await restartWith('');
  const pid = await mainPid();
  await guest.run(
    `cp ${CONFIG} /root/config.yml; echo 'collector.loadavg: false' >> ${CONFIG}; systemctl reload sysinfo-exporter`,
  );
  await logged(/reloaded/);
  expect(await hasLoad()).toBe(false);

  await guest.run(`echo 'colector.cpu: false' >> ${CONFIG}`);
  expect((await guest.attempt('systemctl reload sysinfo-exporter')).status).toBe(1);
  await guest.run(`kill -HUP ${pid}`);
  await logged(/keeping the old settings.*config.yml:\d+: unknown key/);
  expect(await hasLoad()).toBe(false);

  await guest.run(`sed s/:9100/:9200/ /root/config.yml > ${CONFIG}; kill -HUP ${pid}`);
  await logged(/needs a restart.*web.listen-address/);
  expect([await hasLoad(), await mainPid()]).toEqual([true, pid]);
});

test('an upgrade keeps the config and the spool, and restarts the service', async () => {
  await guest.run(`cp /root/config.yml ${CONFIG} || true; echo 'otlp.endpoint: ${endpoint}' >> ${CONFIG}`);
  await restartWith('--otlp.interval=5s --otlp.shutdown-timeout=2s');
  await eventually('two readings in the spool', async () => (await spooled()).length >= 2, PATIENCE_MILLIS);
  const [pid, config, records] = [await mainPid(), await guest.run(`cat ${CONFIG}`), await spooled()];

  const folder = tempFolder();
  const repack = `dpkg-deb -R "$0" next; sed -i 's/^Version: .*/&.1/' next/DEBIAN/control; dpkg-deb -Znone -b next next.deb`;
  execFileSync('sh', ['-ec', repack, releaseFile.deb('amd64')], { cwd: folder });
  await installDeb(guest, `${folder}/next.deb`);
  await scrapeGuest(guest);
  expect(await mainPid()).not.toBe(pid);
  expect(await guest.run(`cat ${CONFIG}`)).toBe(config);
  expect(await spooled()).toEqual(expect.arrayContaining(records));
});

test('a spool file that it may not read is kept and named, and push goes on', async () => {
  const [oldest, next] = await spooled();
  await guest.run(`systemctl stop sysinfo-exporter; chown root ${SPOOL}/${oldest}`);
  receiver.status = 200;
  await guest.run('systemctl start sysinfo-exporter');
  await eventually('the next record to be sent', async () => !(await spooled()).includes(next!), PATIENCE_MILLIS);
  expect(receiver.accepted).toBeGreaterThan(0);
  expect(await spooled()).toContain(oldest);
  expect(await serviceLog(guest)).toMatch(new RegExp(`${SPOOL}/${oldest}.*permission denied`));

  await guest.run(`chown sysinfo-exporter ${SPOOL}/${oldest}; systemctl restart sysinfo-exporter`);
  await eventually('the kept record to be sent', async () => !(await spooled()).includes(oldest!), PATIENCE_MILLIS);
});

test('removal stops the service and keeps the config, and a purge leaves nothing', async () => {
  const state = async () =>
    (await guest.attempt('systemctl is-active sysinfo-exporter; systemctl is-enabled sysinfo-exporter')).stdout;
  await guest.run('dpkg --remove sysinfo-exporter');
  expect(await state()).toBe('inactive\n');
  expect(await guest.run(`pgrep -c sysinfo || true; ls -d ${CONFIG} ${SPOOL}`)).toBe(`0\n${CONFIG}\n${SPOOL}`);
  await guest.run('dpkg --install /share/next.deb');
  expect(await state()).toBe('active\nenabled\n');
  await guest.run(
    'rm -f /var/lib/sysinfo-exporter-textfile/* /etc/default/sysinfo-exporter; dpkg --purge sysinfo-exporter',
  );
  expect(await guest.run(`find /etc /var/lib /usr/bin /usr/lib/systemd -name 'sysinfo*'`)).toBe('');
});
