// A FUSE mount whose daemon never reads /dev/fuse blocks every call on it, as a dead NFS server does.
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startReceiver } from '../../bench/contenders.js';
import { only } from '../support/collect.js';
import { scrape, seriesIn } from '../support/exposition.js';
import { fakeHost, folder, lines, link, type Tree } from '../support/fake-host.js';
import { AGENT_BIN, eventually, start, startServer } from '../support/processes.js';
import { rootArguments } from '../support/tree.js';

const MOUNTS = Array.from({ length: 20 }, (_, index) => `/nfs${index}`);
const HEALTHY = 'node_filesystem_size_bytes{device="a",fstype="ext4",mountpoint="/"}';
const MANY_MOUNTS = Array.from({ length: 120 }, (_, index) => `/nfs${index}`);
const STUCK = '/stuck';
const SENSOR = '/sys/class/hwmon/hwmon0/temp1_input';

const tree = (mounts: string[]): Tree => ({
  '/var/lib/dpkg/status': '',
  '/dev/mqueue/': '',
  '/proc/loadavg': lines('1.25 1.00 0.75 1/100 4242'),
  ...Object.fromEntries(mounts.map((mount) => [`${mount}/`, ''])),
  '/proc/1/mountinfo': lines(
    '1 0 8:1 / / rw - ext4 a rw',
    ...mounts.map((mount, index) => `${index + 2} 1 0:${index + 90} / ${mount} rw - nfs4 h:${mount} rw`),
  ),
  ...folder('/sys/class/hwmon/hwmon0', { name: 'coretemp', temp1_input: 1000 }),
  ...folder('/sys/class/power_supply/BAT0', { type: 'Battery', capacity: 50 }),
  ...folder('/sys/class/thermal/thermal_zone0', { type: 'acpitz', policy: 'step_wise', temp: 40000 }),
  ...folder('/sys/class/net/eth0', { ifindex: 2, flags: '0x1003', operstate: 'up', carrier: 1, speed: 1000 }),
  ...folder('/sys/devices/system/cpu', { online: 0, 'cpu0/cpufreq/scaling_cur_freq': 1000 }),
  ...folder('/sys/class/hwmon/hwmon1', { name: 'fine', temp1_input: 2000 }),
});

/** In a mount namespace of its own, hangs the path on each line of its input, or frees it if it is hung already. */
const HANG = `
  declare -A fuse
  while read -r path; do
    if fd=\${fuse[$path]} && [[ $fd ]]; then
      exec {fd}>&-
      umount -ilc "$path"
    else
      exec {fd}<>/dev/fuse
      fuse[$path]=$fd
      [[ -d $path ]] && mode=40000 || mode=100000
      mount -i -t fuse -o "fd=$fd,rootmode=$mode,user_id=0,group_id=0" hung "$path" || exit
    fi
    echo done
  done`;

/** `stuckFile` becomes a link to STUCK. With that hung, it hangs as a driver makes it: with no mount to show for it. */
async function hang(paths: string[], { mounts = MOUNTS, stuckFile = '' } = {}) {
  const { root, write } = fakeHost(tree(mounts));
  if (stuckFile) {
    renameSync(root + stuckFile, root + STUCK);
    write({ [stuckFile]: link(root + STUCK) });
  }
  const holder = start('unshare', ['-m', 'bash', '-c', `echo done; ${HANG}`], { stdio: 'pipe' });
  onTestFinished(async () => void (await holder.stop('SIGKILL')));
  let expectedLines = 1;
  const toggle = (...toggled: string[]) => {
    holder.child.stdin?.write(lines(...toggled.map((path) => root + path)));
    expectedLines += toggled.length;
    return eventually('the mounts', () => holder.output().match(/done/g)?.length === expectedLines);
  };
  await toggle(...paths);
  const inNamespace = (...args: string[]) => [
    '-m',
    '-t',
    String(holder.pid),
    AGENT_BIN,
    ...args,
    ...rootArguments(root),
  ];
  return {
    inNamespace,
    hang: toggle,
    free: toggle,
    async startAgent(...args: string[]) {
      const agent = await startServer('nsenter', inNamespace(...args), '/-/ready');
      onTestFinished(async () => void (await agent.stop('SIGKILL')));
      return agent;
    },
  };
}

const errors = (series: Record<string, number>) =>
  Object.values(only(series, /^node_filesystem_device_error/)).filter(Boolean).length;

/** Threads that are inside a call on a FUSE mount. */
const blockedThreads = (pid: number) =>
  readdirSync(`/proc/${pid}/task`).filter((thread) =>
    /fuse|request_wait/.test(readFileSync(`/proc/${pid}/task/${thread}/wchan`, 'utf8')),
  ).length;

describe.runIf(process.getuid?.() === 0 && existsSync('/dev/fuse'))('with calls that never return', () => {
  test('20 hung mounts cost one thread and one error series each, and all else goes on', async () => {
    const receiver = await startReceiver();
    onTestFinished(() => receiver.close());
    const hung = await hang(MOUNTS);
    const agent = await hung.startAgent(`--otlp.endpoint=${receiver.url}`, '--otlp.interval=1s');

    const first = await scrape(agent.url);
    expect([errors(first), first[HEALTHY]! > 0]).toEqual([20, true]);
    const threads = readdirSync(`/proc/${agent.pid}/task`).length;
    for (let round = 0; round < 30; round++) {
      const series = await scrape(agent.url);
      expect([errors(series), series[HEALTHY]]).toEqual([20, first[HEALTHY]]);
      // Waiting for the hung mounts again would take the 5 s of their time-out.
      expect(series['node_scrape_collector_duration_seconds{collector="filesystem"}']).toBeLessThan(4);
    }
    expect([blockedThreads(agent.pid), readdirSync(`/proc/${agent.pid}/task`).length]).toEqual([20, threads]);

    const pushed = receiver.requests();
    await eventually('more pushes', () => receiver.requests() >= pushed + 2);
    await hung.free('/nfs7');
    await eventually(
      'the freed mount',
      async () => Object.keys(only(await scrape(agent.url), /size_bytes.*"\/nfs7"/)).length === 1,
    );
    expect(errors(await scrape(agent.url))).toBe(19);
    expect(await agent.stop()).toBe(0);
  });

  test('a scrape with little time still gets the healthy mounts', async () => {
    const agent = await (
      await hang(MOUNTS)
    ).startAgent('--collector.filesystem.mount-timeout=1h', '--collector.timeout=1h');
    const reply = await fetch(`${agent.url}/metrics`, { headers: { 'x-prometheus-scrape-timeout-seconds': '3' } });
    const series = seriesIn(await reply.text());
    expect([errors(series), series[HEALTHY]! > 0]).toEqual([20, true]);
  });

  test('more hung mounts than threads, and some under inventory files, still leave local ones measured', async () => {
    const agent = await (await hang([...MANY_MOUNTS, '/var/lib', '/dev'], { mounts: MANY_MOUNTS })).startAgent();
    for (let round = 0; round < 3; round++) {
      const series = await scrape(agent.url);
      expect([errors(series), series[HEALTHY]! > 0]).toEqual([120, true]);
      expect(Object.values(only(series, /^node_hwmon_temp_celsius/))).toEqual([1, 2]);
    }
    expect(await agent.stop()).toBe(0);
  });

  test('a mount that hangs over a local one, while the agent runs, is not asked on the event loop', async () => {
    const hung = await hang([]);
    const agent = await hung.startAgent();
    for (let round = 0; round < 3; round++) expect(errors(await scrape(agent.url))).toBe(0);
    await hung.hang('/nfs3');
    expect(errors(await scrape(agent.url))).toBe(1);
  });

  test('dump ends by itself', async () => {
    const dump = start(
      'nsenter',
      (await hang(MOUNTS)).inNamespace('dump', '--collector.filesystem.mount-timeout=1s', '--log.level=error'),
    );
    await eventually('its end', () => dump.child.exitCode !== null && dump.child.stdout?.readableEnded);
    expect([dump.child.exitCode, errors(seriesIn(dump.output()))]).toEqual([0, 20]);
  });

  test('a sensor that never answers costs one thread and its own series, and recovers', async () => {
    const hung = await hang([STUCK], { stuckFile: SENSOR });
    const agent = await hung.startAgent();
    const temperatures = async () => Object.values(only(await scrape(agent.url), /^node_hwmon_temp_celsius/));
    for (let round = 0; round < 10; round++) expect(await temperatures()).toEqual([2]);
    expect(blockedThreads(agent.pid)).toBe(1);
    await hung.free(STUCK);
    await eventually('the freed sensor', async () => (await temperatures()).length === 2);
    expect(await agent.stop()).toBe(0);
  });

  test.each([
    ['/sys/class/power_supply/BAT0/capacity', /^node_power_supply_capacity/],
    ['/sys/class/thermal/thermal_zone0/temp', /^node_thermal_zone_temp/],
    ['/sys/class/net/eth0/speed', /^node_network_speed_bytes/],
    ['/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq', /^node_cpu_scaling_frequency_hertz/],
  ])('%s may hang in the same way', async (path, metric) => {
    const hung = await hang([STUCK], { stuckFile: path });
    const agent = await hung.startAgent();
    const count = async () => Object.keys(only(await scrape(agent.url), metric)).length;
    for (let round = 0; round < 3; round++) expect(await count()).toBe(0);
    expect([blockedThreads(agent.pid), (await scrape(agent.url))[HEALTHY]! > 0]).toEqual([1, true]);
    await hung.free(STUCK);
    await eventually('the freed file', async () => (await count()) === 1);
    expect(await agent.stop()).toBe(0);
  });

  test.each([
    ['/proc/loadavg', 'loadavg', 'node_load1'],
    ['/sys/class/net/eth0/operstate', 'netclass', 'node_network_up{device="eth0"}'],
    ['/sys/class/power_supply', 'powersupplyclass', 'node_power_supply_capacity{power_supply="BAT0"}'],
  ])('a daemon that serves %s and hangs, as lxcfs can, costs only that', async (path, collector, metric) => {
    const hung = await hang([]);
    const agent = await hung.startAgent();
    const before = await scrape(agent.url);
    expect(before[metric]).toBeGreaterThan(0);
    await hung.hang(path);
    for (let round = 0; round < 3; round++) {
      const series = await scrape(agent.url);
      expect([series[metric], series[HEALTHY]]).toEqual([undefined, before[HEALTHY]]);
      expect(series[`sysinfo_collector_errors_total{collector="${collector}"}`]).toBeGreaterThan(round);
    }
    expect(blockedThreads(agent.pid)).toBe(1);
    await hung.free(path);
    await eventually('the freed path', async () => (await scrape(agent.url))[metric] === before[metric]);
    expect(await agent.stop()).toBe(0);
  });
});
