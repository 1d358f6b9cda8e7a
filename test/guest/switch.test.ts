// A host that runs Debian's node_exporter switches to our package. Each test goes on from the one before.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readCheckout } from '../support/dashboards.js';
import { forTest } from '../support/for-test.js';
import { Guest } from '../support/guest/guest.js';
import {
  AGENT_PORT,
  PATIENCE_MILLIS,
  PATIENT_FLAGS,
  PEER_PORT,
  scrapeGuest,
  serviceLog,
  setFlags,
  startNodeExporter,
} from '../support/guest/service.js';
import { disagreements } from '../support/parity.js';
import { eventually } from '../support/processes.js';
import { scrapeJob, startPrometheus } from '../support/prometheus.js';
import { releaseFile } from '../support/release.js';

const ROOT_PORT = 9102;
const flagsOf = (names: string) => names.replace(/\S+/g, '--collector.$&').replace(/\s+/g, ' ');

let guest: Guest;
beforeAll(async () => void (guest = await Guest.boot({ guestPorts: [AGENT_PORT, PEER_PORT, ROOT_PORT] })));
afterAll(() => guest?.stop());

const scrape = () => scrapeGuest(guest);
const stateOf = async (name: string) =>
  (await scrape()).all('node_systemd_unit_state', { name }).find(({ value }) => value === 1)?.labels.state;

test("the migration page's script replaces it, and no series goes missing", async () => {
  await guest.run(`DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends prometheus-node-exporter 2>&1
    echo 'backup_age_seconds 7' > /var/lib/prometheus/node-exporter/backup.prom`);
  const theirs = await scrape();
  expect(theirs.value('node_systemd_unit_state', { name: 'dbus.service', state: 'active' })).toBe(1);

  const script = /## Replace Debian's package.*?```sh\n(.*?)```/s.exec(readCheckout('docs/migration.md'))?.[1];
  await guest.run(`echo 'ARGS="${PATIENT_FLAGS}"' >> /etc/default/prometheus-node-exporter
    cd /root; cp ${guest.share(releaseFile.deb('amd64'))} .; exec 2>&1\n${script}`);
  const ours = await scrape();
  expect(ours.value('backup_age_seconds')).toBe(7);
  expect(ours.all('sysinfo_exporter_build_info')).toHaveLength(1);
  // Later releases have added labels. The page lists the build's own series, and the old service is no unit any more.
  const missing = theirs.samples.filter(
    ({ name, labels }) =>
      /^node_(?!exporter_build_info)/.test(name) &&
      labels.name !== 'prometheus-node-exporter.service' &&
      ours.all(name, labels).length === 0,
  );
  expect(missing.map(({ key }) => key)).toEqual([]);
  expect(await serviceLog(guest)).not.toMatch(/WARN|ERROR/);
});

test('a unit that then fails shows at the next scrape', async () => {
  await guest.run('systemd-run --quiet --unit=doomed sleep 1000');
  expect(await stateOf('doomed.service')).toBe('active');
  await guest.run('systemctl kill -s KILL doomed; while systemctl -q is-active doomed; do sleep .2; done');
  expect(await stateOf('doomed.service')).toBe('failed');
  expect((await scrape()).value('node_systemd_system_running')).toBe(0);
});

const dashboardPath = process.env.NODE_EXPORTER_FULL_JSON;

test.skipIf(dashboardPath === undefined)('the systemd panels of Node Exporter Full have data', async () => {
  const queries: string[] = [];
  JSON.parse(gunzipSync(readFileSync(dashboardPath ?? '')).toString(), (key, value) => {
    if (key === 'expr' && value.includes('node_systemd_')) queries.push(value);
    return value;
  });
  const address = new URL(guest.url(AGENT_PORT)).host;
  const prometheus = await forTest(
    startPrometheus({ global: { scrape_interval: '5s' }, scrape_configs: [scrapeJob('node', [address])] }),
  );
  expect(queries.length).toBeGreaterThan(5);
  for (const query of queries)
    await prometheus.queryEventually(
      query.replaceAll('$node', address).replaceAll('$job', 'node').replaceAll('$__rate_interval', '5m'),
      PATIENCE_MILLIS,
    );
});

/** Two simulated radios in one ad-hoc network, an NFS mount of the guest's own export, a shaped link, a timer and a socket. */
const MORE_TO_SEE = `
  modprobe mac80211_hwsim radios=2; modprobe drbd; udevadm settle
  for radio in wlan0 wlan1; do iw dev $radio set type ibss; ip link set $radio up; iw dev $radio ibss join lab 2412 fixed-freq 02:00:00:00:00:aa; done
  mkdir -p /srv/export /mnt/nfs; echo '/srv/export 127.0.0.1(rw,no_subtree_check)' > /etc/exports
  systemctl start nfs-server; mount -t nfs -o vers=3,nolock 127.0.0.1:/srv/export /mnt/nfs
  tc qdisc replace dev lo root tbf rate 1gbit burst 1mb limit 1mb
  systemd-run --quiet --on-active=1 --on-unit-active=1h --timer-property=AccuracySec=1ms true
  for try in $(seq 60); do iw dev wlan0 station dump | grep -q Station && break; sleep 1; done`;

test('as root, the opt-in collectors give what node_exporter gives', async () => {
  const flags = flagsOf(`disable-defaults systemd systemd.enable-restarts-metrics systemd.enable-task-metrics
    systemd.enable-start-time-metrics systemd.unit-exclude=.+[.]device logind ethtool qdisc network_route cgroups drbd drm ksmd lnstat
    mountstats slabinfo softirqs xfrm zoneinfo wifi perf perf.disable-hardware-profilers perf.disable-cache-profilers
    perf.tracepoint=sched:sched_switch`);
  await guest.run(`${MORE_TO_SEE}
    systemd-run --quiet --unit=as-root sysinfo-exporter --web.listen-address=:${ROOT_PORT} ${PATIENT_FLAGS} ${flags}`);
  await startNodeExporter(guest, flags, 'root');
  await Promise.all([scrapeGuest(guest, ROOT_PORT), scrapeGuest(guest, PEER_PORT)]);
  const [before, ours, after] = [
    await scrapeGuest(guest, PEER_PORT),
    await scrapeGuest(guest, ROOT_PORT),
    await scrapeGuest(guest, PEER_PORT),
  ];

  for (const name of 'systemd_unit_tasks_max systemd_timer_last_trigger_seconds logind_sessions ethtool_info qdisc_bytes_total wifi_station_info wifi_station_signal_dbm mountstats_nfs_age_seconds_total slabinfo_objects xfrm_in_error_packets_total perf_sched_sched_switch'.split(
    ' ',
  ))
    expect.soft(before.all(`node_${name}`), name).not.toEqual([]);
  const restless =
    /^node_(perf_|slabinfo_(active_)?objects\{|zoneinfo_nr_(?!dirtied|written)|lnstat_entries|systemd_unit_tasks_current|wifi_station_inactive|mountstats_nfs_transport_idle)/;
  expect(disagreements([before.samples, ours.samples, after.samples], restless)).toEqual([]);

  // Each counts from its own start, so only increases can be compared.
  const [oursLater, last] = [await scrapeGuest(guest, ROOT_PORT), await scrapeGuest(guest, PEER_PORT)];
  for (const name of ['node_perf_context_switches_total', 'node_perf_sched_sched_switch']) {
    const increase = (from: typeof ours, to: typeof ours) =>
      to.value(name, { cpu: '0' })! - from.value(name, { cpu: '0' })!;
    expect(increase(ours, oursLater), name).toBeGreaterThan(0);
    expect(increase(ours, oursLater), name).toBeLessThanOrEqual(increase(before, last));
  }
  const direct = await guest.run(
    `systemctl stop as-root node_exporter; sysinfo-exporter dump ${PATIENT_FLAGS} ${flagsOf('disable-defaults systemd systemd.private')}`,
  );
  expect(direct).toMatch(/^node_systemd_unit_state\{name="doomed.service",state="failed".* 1$/m);
});

test('in the sandbox, a collector that lacks a privilege says so once, and the others work', async () => {
  await setFlags(
    guest,
    `${flagsOf('perf slabinfo inotify ethtool wifi qdisc logind tcp_listeners')} --collector.systemd.timeout=10s`,
  );
  // The kernel would load it at the first request, which under emulation can take longer than the agent waits.
  await guest.run('modprobe tcp_diag; systemctl restart sysinfo-exporter');
  await scrape();
  const ours = await scrape();
  expect(
    ours
      .all('node_scrape_collector_success')
      .filter(({ value }) => value === 0)
      .map(({ labels }) => labels.collector),
  ).toEqual(['inotify', 'perf', 'slabinfo']);
  for (const name of [
    'node_ethtool_info',
    'node_wifi_station_info',
    'node_logind_sessions',
    'sysinfo_tcp_listen_queue_limit',
  ])
    expect(ours.all(name), name).not.toEqual([]);
  const log = await serviceLog(guest);
  expect(log.match(/(?<=WARN.*collector=)\w+/g)?.sort(), log).toEqual(['inotify', 'perf', 'slabinfo']);
});

/** Signals do not stop PID 1, but a debugger does, for as long as it lives. */
const HOLD_SYSTEMD = `python3 -c 'import ctypes, time; ctypes.CDLL(None).ptrace(16, 1, 0, 0); time.sleep(300)' >/dev/null 2>&1 &
  echo $! > /run/holder; for try in $(seq 100); do grep -q 'tracing stop' /proc/1/status && break; sleep .2; done`;

test.each([
  ['bus', 'pkill -STOP -x dbus-daemon', 'pkill -CONT -x dbus-daemon; systemctl restart dbus'],
  ['systemd', HOLD_SYSTEMD, 'kill $(cat /run/holder); sleep 1; kill -CONT 1; systemctl daemon-reexec'],
])('a stopped %s costs its collector alone, which comes back after a restart', async (_, stop, restart) => {
  await guest.run(stop);
  const ours = await scrape().finally(() => guest.run(restart));
  expect(ours.samples.filter(({ name }) => name.startsWith('node_systemd_'))).toEqual([]);
  expect(ours.by('collector', 'node_scrape_collector_success')).toMatchObject({ systemd: 0, cpu: 1, netdev: 1 });
  expect(ours.value('node_scrape_collector_duration_seconds', { collector: 'systemd' })).toBeLessThan(30);
  await eventually('unit states', async () => (await stateOf('doomed.service')) === 'failed', PATIENCE_MILLIS);
});
