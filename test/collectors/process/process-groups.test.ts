import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { processGroups } from '../../../src/collectors/process/process-groups.js';
import { UsageError } from '../../../src/config/usage-error.js';
import { pageSizeBytes } from '../../../src/host/own-process.js';
import { agentOn, only, type Series } from '../../support/collect.js';
import { fakeHost, lines, tempFile, type Tree } from '../../support/fake-host.js';
import { BOOT, BOOT_TIME_SECONDS, fakeProcesses, KERNEL_THREAD, type FakeTask } from '../../support/fake-processes.js';

const flag = (text: string) => `--collector.process_groups.${text}`;
const rules = (...entries: string[]) =>
  flag(`config=${tempFile(lines('process_names:', ...entries.map((entry) => `  - ${entry}`)), 'groups.yml')}`);

/** Each call changes the host's processes and collects. The series lose their common prefix. */
function watch(...args: string[]) {
  const host = fakeHost(BOOT);
  const agent = agentOn([processGroups], host, args);
  return async (processes: Record<number, FakeTask | null> = {}, files: Tree = {}) => {
    host.write(fakeProcesses(processes));
    host.write(files);
    const result = await agent.collect();
    const entries = Object.entries(result.series).map(([key, value]) => [
      key.replace('namedprocess_namegroup_', ''),
      value,
    ]);
    const series: Series = Object.fromEntries(entries);
    const sizes = Object.entries(only(series, /^num_procs/)).map(([key, count]) => [
      key.slice('num_procs{groupname="'.length, -2),
      count,
    ]);
    return { ...result, series, sizes: Object.fromEntries(sizes) };
  };
}

const USER_TIME = 'cpu_seconds_total{groupname="app",mode="user"}';

describe('figures', () => {
  test('sums the processes of a group', async () => {
    const step = watch();
    await step({ 1: {}, 2: { start: 250 } });
    const work = {
      user: 150,
      system: 25,
      minorFaults: 3,
      majorFaults: 4,
      read: 5,
      written: 6,
      voluntary: 7,
      involuntary: 8,
    };
    const { series } = await step({
      1: { ...work, descriptors: 3, limit: 12, swapKibibytes: 2, wchan: 'do_poll' },
      2: { ...work, start: 250, descriptors: 4, limit: 100, state: 'T' },
    });
    expect(series).toEqual({
      namedprocess_scrape_errors: 0,
      namedprocess_scrape_procread_errors: 0,
      namedprocess_scrape_partial_errors: 0,
      'num_procs{groupname="app"}': 2,
      'num_threads{groupname="app"}': 2,
      [USER_TIME]: 3,
      'cpu_seconds_total{groupname="app",mode="system"}': 0.5,
      'minor_page_faults_total{groupname="app"}': 6,
      'major_page_faults_total{groupname="app"}': 8,
      'read_bytes_total{groupname="app"}': 10,
      'write_bytes_total{groupname="app"}': 12,
      'context_switches_total{ctxswitchtype="voluntary",groupname="app"}': 14,
      'context_switches_total{ctxswitchtype="nonvoluntary",groupname="app"}': 16,
      'memory_bytes{groupname="app",memtype="resident"}': 2 * pageSizeBytes(),
      'memory_bytes{groupname="app",memtype="virtual"}': 16384,
      'memory_bytes{groupname="app",memtype="swapped"}': 2048,
      'open_filedesc{groupname="app"}': 7,
      'worst_fd_ratio{groupname="app"}': 0.25,
      'oldest_start_time_seconds{groupname="app"}': BOOT_TIME_SECONDS + 1,
      'states{groupname="app",state="Running"}': 0,
      'states{groupname="app",state="Sleeping"}': 1,
      'states{groupname="app",state="Waiting"}': 0,
      'states{groupname="app",state="Zombie"}': 0,
      'states{groupname="app",state="Other"}': 1,
      'threads_wchan{groupname="app",wchan="do_poll"}': 1,
    });
  });

  test('counts from its own start, and loses nothing to an exit or a reused PID', async () => {
    const step = watch();
    const userSeconds = async (task: FakeTask | null) =>
      (await step({ 1: { name: 'init' }, 100: task })).series[USER_TIME];
    expect(await userSeconds({ user: 9000 })).toBe(0);
    expect(await userSeconds({ user: 9500 })).toBe(5);
    expect(await userSeconds({ user: 3, start: 700 })).toBe(5.03);
    expect(await userSeconds(null)).toBe(5.03);
    expect(await userSeconds({ user: 7, start: 900 })).toBe(5.1);
  });

  test('the first scrape has all the work of a process that is younger than the agent', async () => {
    const own = { '/proc/self/stat': String(fakeProcesses({ 9: { start: 500 } })['/proc/9/stat']) };
    const processes = { 1: { user: 9000, start: 499 }, 2: { user: 150, start: 501 } };
    expect((await watch()(processes, own)).series[USER_TIME]).toBe(1.5);
    expect((await watch(flag('lifetime'))(processes, own)).series[USER_TIME]).toBe(91.5);
  });

  test('counts what it could not read', async () => {
    const step = watch();
    await step();
    await step({ 1: {}, 2: {}, 3: {} }, { '/proc/1/io': null, '/proc/2/io': null, '/proc/3/status': null });
    expect(only((await step()).series, /scrape/)).toEqual({
      namedprocess_scrape_errors: 1,
      namedprocess_scrape_procread_errors: 2,
      namedprocess_scrape_partial_errors: 4,
    });
  });

  test('does not count a past twice when a process or its file was unreadable for a while', async () => {
    const step = watch();
    await step({ 1: { user: 500, read: 70 }, 2: { name: 'young', start: 200 } });
    await step({}, { '/proc/1/io': null });
    await step({}, { '/proc/1/stat': '' });
    const { series } = await step({ 1: { user: 500, read: 70 } });
    expect([series[USER_TIME], series['read_bytes_total{groupname="app"}']]).toEqual([0, 0]);
  });

  test('leaves out what it may not read', async () => {
    const { series, errorCount } = await watch()({ 1: { descriptors: 0 } }, { '/proc/1/io': null });
    expect(only(series, /_bytes_total|filedesc|fd_ratio|proportional|locked/)).toEqual({});
    expect([series['num_procs{groupname="app"}'], errorCount]).toEqual([1, 0]);
  });

  test('gives proportional and locked memory unless told not to', async () => {
    const rollup = lines(
      '00-ff ---p 0 00:00 0 [rollup]',
      'Pss: 5 kB',
      'Pss_Anon: 9 kB',
      'SwapPss: 3 kB',
      'Locked: 1 kB',
    );
    const files = { '/proc/1/smaps_rollup': rollup, '/proc/2/smaps_rollup': rollup };
    expect(only((await watch(flag('smaps=false'))({ 1: {}, 2: {} }, files)).series, /proportional|locked/)).toEqual({});
    expect(only((await watch()({ 1: {}, 2: {} }, files)).series, /proportional|locked/)).toEqual({
      'memory_bytes{groupname="app",memtype="proportionalResident"}': 10 * 1024,
      'memory_bytes{groupname="app",memtype="proportionalSwapped"}': 6 * 1024,
      'sysinfo_process_group_locked_memory_bytes{groupname="app"}': 2 * 1024,
    });
  });

  test('sums switches over threads, and keeps those of a thread that has ended', async () => {
    const step = watch();
    const gc = (voluntary: number, user = 0) => ({ name: 'gc', voluntary, user, state: 'R' });
    await step({ 1: { threads: { 1: {}, 2: gc(100), 3: gc(100) } } });
    await step({ 1: { threads: { 1: {}, 2: gc(110, 50), 3: gc(120) } } });
    const { series } = await step({ 1: { threads: { 1: { voluntary: 1 }, 3: gc(120), 4: gc(5) } } });
    expect(series).toMatchObject({
      'context_switches_total{ctxswitchtype="voluntary",groupname="app"}': 36,
      'thread_context_switches_total{ctxswitchtype="voluntary",groupname="app",threadname="gc"}': 35,
      'thread_cpu_seconds_total{groupname="app",mode="user",threadname="gc"}': 0.5,
      'thread_count{groupname="app",threadname="gc"}': 2,
      'states{groupname="app",state="Running"}': 2,
      'states{groupname="app",state="Sleeping"}': 1,
    });
  });

  test("reads a thread's I/O and wait channel again once it has run", async () => {
    const step = watch();
    const look = async (worker: FakeTask) => {
      const { series } = await step({ 1: { threads: { 1: {}, 2: { name: 'io', ...worker } } } });
      return only(series, /^threads_wchan|^thread_io.*"read".*"io"/);
    };
    const read = 'thread_io_bytes_total{groupname="app",iomode="read",threadname="io"}';
    const waitsIn = (channel: string) => ({ [`threads_wchan{groupname="app",wchan="${channel}"}`]: 1 });
    await look({});
    expect(await look({ wchan: 'a' })).toEqual({ [read]: 0, ...waitsIn('a') });
    expect(await look({ wchan: 'b', read: 10, voluntary: 1 })).toEqual({ [read]: 10, ...waitsIn('b') });
    expect(await look({ wchan: 'c', read: 20, voluntary: 1, involuntary: 1 })).toEqual({ [read]: 20, ...waitsIn('c') });
    expect(await look({ state: 'R', read: 30, voluntary: 1, involuntary: 1 })).toEqual({ [read]: 30 });
  });

  test('does not count switches twice when a process goes from several threads to one and back', async () => {
    const step = watch();
    const threaded = (voluntary: number) => ({ 1: { voluntary, threads: { 1: { voluntary }, 2: {} } } });
    await step(threaded(10));
    await step({ 1: { voluntary: 15 } });
    const { series } = await step(threaded(15));
    expect(series['context_switches_total{ctxswitchtype="voluntary",groupname="app"}']).toBe(5);
  });

  test('caps thread names, or leaves them out', async () => {
    const app = { 1: { threads: { 1: {}, 2: { name: 'a' }, 3: { name: 'b' } } } };
    const { series, omittedCount } = await watch(flag('max-thread-names=1'))(app);
    expect(only(series, /^thread_count/)).toEqual({
      'thread_count{groupname="app",threadname="app"}': 1,
      'thread_count{groupname="app",threadname="(other)"}': 2,
    });
    expect(omittedCount).toBe(2);
    expect(only((await watch(flag('threads=false'))(app)).series, /threadname/)).toEqual({});
  });
});

describe('without a file', () => {
  test('groups by command name and folds kernel threads', async () => {
    const names = ['kworker/0:1-events', 'kworker/u8:2', 'kswapd0', 'migration/1', 'irq_work/0'];
    const kernel = Object.fromEntries(names.map((name, index) => [index + 10, { ...KERNEL_THREAD, name }]));
    const { sizes } = await watch()({ 1: { name: 'a) b' }, 2: { name: 'kworker/9' }, ...kernel });
    expect(sizes).toEqual({ 'a) b': 1, 'kworker/9': 1, '[kworker]': 2, '[kswapd]': 1, '[kernel]': 2 });
  });

  test('merges names that differ only in undecodable bytes', async () => {
    const processes = { 1: { name: 'a\xc3' }, 2: { name: 'a\xe2' } };
    const stat = (pid: number) => Buffer.from(String(fakeProcesses(processes)[`/proc/${pid}/stat`]), 'latin1');
    const { sizes } = await watch()(processes, { '/proc/1/stat': stat(1), '/proc/2/stat': stat(2) });
    expect(sizes).toEqual({ 'a\ufffd': 2 });
  });

  test('follows a process into the program that it executes', async () => {
    const step = watch();
    await step({ 1: { name: 'sh', user: 100 } });
    const { sizes, series } = await step({ 1: { name: 'app', user: 150 } });
    expect([sizes, series[USER_TIME]]).toEqual([{ sh: 0, app: 1 }, 0.5]);
  });

  test('puts the youngest beyond the cap in one group, until an empty group makes room', async () => {
    const step = watch(flag('max-groups=2'));
    const first = await step({
      1: { name: 'c', start: 3 },
      2: { name: 'a', start: 1 },
      3: { name: 'b', start: 2 },
      4: { name: 'd' },
    });
    expect([first.sizes, first.omittedCount]).toEqual([{ a: 1, b: 1, '(other)': 2 }, 2]);
    expect((await step({ 2: null })).sizes).toEqual({ b: 1, c: 1, '(other)': 1 });
  });

  test('reports an empty group as such, until it expires', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const step = watch();
    await step({ 1: { name: 'init' }, 2: {} });
    vi.advanceTimersByTime(59 * 60_000);
    const { series } = await step({ 2: null });
    expect(series).toMatchObject({ 'num_procs{groupname="app"}': 0, 'open_filedesc{groupname="app"}': 0 });
    expect(only(series, /oldest.*"app"/)).toEqual({});
    vi.advanceTimersByTime(2 * 60_000);
    expect((await step()).sizes).toEqual({ init: 1 });
  });
});

describe('with a file', () => {
  const JAVA = {
    name: 'java',
    uid: 33,
    start: 120,
    argv: ['/opt/bin/java17', '-jar', 'shop.jar', '-Dpassword=hunter2'],
  };
  const FILES = {
    '/etc/passwd': lines('www-data:x:33:33::/:/bin/false'),
    '/proc/7/cgroup': lines('4:memory:/a:b', '0::/system.slice/shop.service'),
  };

  test.each([
    ['', 'java17'],
    ['{{.Comm}}:{{ .ExeFull }}', 'java:/opt/bin/java17'],
    ['{{.Username}} {{- .PID -}} x', 'www-data7x'],
    ['{{.Matches.jar}}/{{index .Matches "jar"}}', 'shop/shop'],
    ['{{.Matches}}', 'map[:-jar shop.jar jar:shop]'],
    ['{{.StartTime}}', '2023-11-14 22:13:21.2 +0000 UTC'],
    ['{{.Cgroups}}', '[/a:b /system.slice/shop.service]'],
  ])('the name %j gives %j', async (name, expected) => {
    const step = watch(rules(`{ name: '${name}', cmdline: ['-jar (?P<jar>\\w+)\\.jar'] }`));
    const { sizes, series } = await step({ 7: JAVA }, FILES);
    expect(sizes).toEqual({ [expected]: 1 });
    expect(JSON.stringify(series)).not.toContain('hunter2');
  });

  test.each([
    ['comm: [sh, java]', true],
    ['comm: [java17]', false],
    ['exe: [java17]', true],
    ['exe: [/usr/bin/java17, /opt/bin/java17]', true],
    ['exe: [/usr/bin/java17]', false],
    ['cmdline: [shop, "17 -jar"]', true],
    ['cmdline: [shop, cart]', false],
    ['comm: [java], exe: [node]', false],
  ])('%s matches: %s', async (selectors, isMatch) => {
    const { sizes } = await watch(rules(`{ name: found, ${selectors} }`))({ 7: JAVA });
    expect(sizes).toEqual(isMatch ? { found: 1 } : {});
  });

  test('the first entry wins, and descendants without an entry join their parent, whatever their PID', async () => {
    const file = rules('{ name: first, comm: [app] }', '{ name: second, exe: [app, db] }');
    const family = {
      50: {},
      40: { name: 'sh', parent: 50, start: 200 },
      30: { name: 'cat', parent: 40, start: 300 },
      60: { name: 'db', parent: 50, start: 200 },
      70: { name: 'stranger' },
    };
    expect((await watch(file)(family)).sizes).toEqual({ first: 3, second: 1 });
    expect((await watch(file, flag('children=false'))(family)).sizes).toEqual({ first: 1, second: 1 });
  });

  test.each([
    [false, {}],
    [true, { worker: 1 }],
  ])('with recheck=%s, a title that is set late gives %j', async (recheck, expected) => {
    const step = watch(rules('{ name: worker, cmdline: [worker] }'), flag(`recheck=${recheck}`));
    await step({ 1: {} });
    expect((await step({ 1: { argv: ['app: worker'] } })).sizes).toEqual(expected);
  });

  test('asks again for a command line that it did not get', async () => {
    const step = watch(rules('exe: [app]'));
    expect((await step({ 1: {} }, { '/proc/1/cmdline': null })).sizes).toEqual({});
    expect((await step({ 1: {} })).sizes).toEqual({ app: 1 });
  });

  test('asks again for a command line that was blank, as it is in the middle of exec', async () => {
    const step = watch(rules('exe: [app]'));
    expect((await step({ 1: { argv: [] } })).sizes).toEqual({});
    expect((await step({ 1: {} })).sizes).toEqual({ app: 1 });
  });

  test('an empty group stays where the file spells its name, so that an alert on it holds', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const file = rules('{ name: shop, comm: [app] }', 'exe: [/bin/db]', '{ name: "{{.Comm}}", cmdline: [.] }');
    const step = watch(file, flag('max-groups=4'));
    await step({ 1: { name: 'init' }, 2: {}, 3: { name: 'db', argv: ['/bin/db'] }, 4: { name: 'cat' } });
    vi.advanceTimersByTime(24 * 3_600_000);
    expect((await step({ 2: null, 3: null, 4: null })).sizes).toEqual({ init: 1, shop: 0, db: 0 });
    const { sizes } = await step({ 5: { name: 'a' }, 6: { name: 'b' } });
    expect(sizes).toEqual({ init: 1, shop: 0, db: 0, a: 1, '(other)': 1 });
  });

  test('caps the groups of a template', async () => {
    const step = watch(rules('{ name: "{{.PID}}", comm: [app] }'), flag('max-groups=1'));
    expect((await step({ 1: {}, 2: {}, 3: {} })).sizes).toEqual({ 1: 1, '(other)': 2 });
  });

  test.each([
    ['{ name: x }', 'an entry needs comm, exe or cmdline'],
    ['{ com: [x] }', 'unknown key "com" in an entry of process_names; did you mean comm?'],
    ['{ comm: [[x]] }', 'an item of comm must be a single value'],
    ['{ cmdline: ["("] }', 'bad pattern "("'],
    ['{ comm: [x], name: "{{.Exebase}}" }', '"{{.Exebase}}" is not supported; did you mean .ExeBase?'],
    ['{ comm: [x], name: "{{.Comm | printf}}" }', '"{{.Comm | printf}}" is not supported; a name can use .Comm'],
    ['{ comm: [x], name: "{{.Comm" }', 'the name "{{.Comm" has a {{ without its }}'],
    ['{ cmdline: [x], name: "{{.Matches.id}}" }', 'no cmdline pattern of this entry has a capture (?P<id>...)'],
    ['just text', 'an entry of process_names must be a mapping'],
  ])('refuses %s', (entry, cause) => {
    const start = () => watch(rules('comm: [good]', entry));
    expect(start).toThrow(UsageError);
    expect(start).toThrow(`groups.yml:3: ${cause}`);
  });

  test.each([
    ['', 'groups.yml:1: there is no process_names list'],
    ['process_name: []', 'groups.yml:1: there is no process_names list; did you mean process_names?'],
    ['process_names: x', 'groups.yml:1: process_names must be a list'],
    [`process_names:\n${'- comm: [x]\n'.repeat(1001)}`, 'groups.yml:1: more than 1000 entries'],
  ])('refuses the file %#', (text, message) => {
    expect(() => watch(flag(`config=${tempFile(text, 'groups.yml')}`))).toThrow(message);
  });
});

describe("a child's I/O, which the kernel adds to its parent's at the end", () => {
  const WRITTEN = 'write_bytes_total{groupname="app"}';
  const [child, grandchild] = [
    { parent: 1, start: 200 },
    { parent: 2, start: 300 },
  ];

  test.each([
    ['counts once', 50 + 20, 70],
    ['counts with what came after the last reading', 55 + 20, 75],
    ['takes nothing from a parent that does not reap', 4, 74],
  ])('%s', async (_, ofParent, total) => {
    const step = watch();
    await step({ 1: {} });
    await step({ 2: { ...child, written: 50 }, 3: { ...grandchild, written: 20 } });
    expect((await step({ 1: { written: ofParent }, 2: null, 3: null })).series[WRITTEN]).toBe(total);
  });
});
