import { expect, test } from 'vitest';
import { loadavg } from '../../../src/collectors/cpu/loadavg.js';
import { logind } from '../../../src/collectors/systemd/logind.js';
import { systemd } from '../../../src/collectors/systemd/systemd.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { startBus, struct, text, variant, type Script, type Typed } from '../../support/dbus.js';
import { fakeHost } from '../../support/fake-host.js';
import { eventually } from '../../support/processes.js';

const BOOTED = { '/run/systemd/system/': '', '/proc/loadavg': '0.50 0.25 0.10 1/100 999\n' };
const number = (value: number, type: 'u' | 't' = 'u'): Typed => ({ type, value });
const path = (name: string): Typed => ({ type: 'o', value: `/unit/${name.replace(/\W/g, '_')}` });

/** A name, its state, and its load state. */
type Units = [string, string, string?][];

function manager(units: Units, more: Record<string, Typed> = {}): Script {
  const properties: Record<string, Typed> = {
    Version: text('252.39-1~deb12u1'),
    Virtualization: text(''),
    SystemState: text('degraded'),
    Type: text('notify'),
    ...more,
  };
  const row = ([name, state, loadState = 'loaded']: Units[number]) =>
    struct(...[name, '', loadState, state, '', ''].map(text), path(name), number(0), text(''), path(''));
  return (words) => {
    if (words.includes('ListUnits')) return [{ type: 'a', of: '(ssssssouso)', value: units.map(row) }];
    const value = properties[words.at(-1)!];
    return value === undefined ? 'UnknownProperty' : [variant(value)];
  };
}

async function onBus(script: Script, args: string[] = [], collectors = [systemd]) {
  const host = fakeHost(BOOTED);
  const bus = await startBus(`${host.root}/run/dbus/system_bus_socket`, script);
  return { bus, ...agentOn(collectors, host, args) };
}

const statesOf = (series: Record<string, number>) =>
  Object.entries(only(series, /^node_systemd_unit_state/)).flatMap(([key, value]) =>
    value === 1 ? key.replace(/.*name=|"|state=|type=|\}/g, '') : [],
  );

test('it reports the loaded units that pass the filters, and counts them all', async () => {
  const units: Units = [
    ['a.service', 'failed'],
    ['b.service', 'reloading'],
    ['gone.service', 'inactive', 'not-found'],
    ['x.mount', 'active'],
    ['a.socket', 'active'],
    ['a.timer', 'inactive'],
  ];
  const figures = {
    NAccepted: number(5),
    NRestarts: number(2),
    TasksCurrent: number(2 ** 64, 't'),
    TasksMax: number(9, 't'),
    LastTriggerUSec: number(1_500_000, 't'),
    ActiveEnterTimestamp: number(7e6, 't'),
  };
  const flags = ['restarts', 'task', 'start-time'].map((name) => `--collector.systemd.enable-${name}-metrics`);
  const { series, logs } = await (
    await onBus(manager(units, figures), [...flags, '--collector.systemd.unit-include=(a|gone|x)\\..+'])
  ).collect();
  expect(statesOf(series)).toEqual(['a.service,failed,notify', 'a.socket,active', 'a.timer,inactive']);
  expect(only(series, /^(?!node_systemd_unit_state)/)).toEqual({
    'node_systemd_version{version="252.39-1~deb12u1"}': 252.39,
    'node_systemd_virtualization_info{virtualization_type="none"}': 1,
    node_systemd_system_running: 0,
    ...Object.fromEntries(
      Object.entries({ active: 2, activating: 0, deactivating: 0, inactive: 2, failed: 1, reloading: 1 }).map(
        ([state, count]) => [`node_systemd_units{state="${state}"}`, count],
      ),
    ),
    'node_systemd_service_restart_total{name="a.service"}': 2,
    'node_systemd_unit_tasks_max{name="a.service"}': 9,
    'node_systemd_socket_accepted_connections_total{name="a.socket"}': 5,
    'node_systemd_timer_last_trigger_seconds{name="a.timer"}': 1.5,
    'node_systemd_unit_start_time_seconds{name="a.service"}': 0,
    'node_systemd_unit_start_time_seconds{name="a.socket"}': 7,
    'node_systemd_unit_start_time_seconds{name="a.timer"}': 0,
  });
  expect(logs).toEqual([]);
});

test("a service's type is asked for again only when its state changes or the unit files are reloaded", async () => {
  const { bus, collect: scrape } = await onBus(manager([]));
  const typeAfter = async (state: string, type: string, loadedAt: number) => {
    bus.script = manager([['a.service', state]], { Type: text(type), UnitsLoadTimestamp: number(loadedAt, 't') });
    return statesOf((await scrape()).series).join();
  };
  expect(await typeAfter('active', 'simple', 1)).toBe('a.service,active,simple');
  await scrape();
  expect(bus.calls.filter((words) => words.includes('Type'))).toHaveLength(1);
  expect(await typeAfter('failed', 'exec', 1)).toBe('a.service,failed,exec');
  expect(await typeAfter('failed', 'oneshot', 2)).toBe('a.service,failed,oneshot');
});

test("a flood of transient units is capped, and pushes out none of the host's own", async () => {
  const flood = Array.from({ length: 500 }, (_, index): Units[number] => [
    `run-u${index}.service`,
    index === 400 ? 'failed' : 'active',
  ]);
  const { series, omittedCount } = await (
    await onBus(manager([...flood, ['web.service', 'active']]), ['--collector.systemd.max-units=2'])
  ).collect();
  expect([statesOf(series), omittedCount]).toEqual([
    ['web.service,active,notify', 'run-u400.service,failed,notify'],
    499,
  ]);
});

test.each<[string, Script]>([
  ['no answer in time', () => undefined],
  ['NameHasNoOwner', () => 'NameHasNoOwner'],
  ['did not return a list', () => [text('nonsense')]],
])('where systemd gives "%s", no old state is served, the rest is, and it recovers', async (problem, broken) => {
  const healthy = manager([['a.service', 'active']]);
  const { bus, collect: scrape } = await onBus(healthy, ['--collector.systemd.timeout=1s'], [systemd, loadavg]);
  await scrape();
  bus.script = broken;
  const { series, success, logs } = await scrape();
  expect([Object.keys(series), success]).toEqual([['node_load1', 'node_load5', 'node_load15'], false]);
  expect(logs).toEqual([expect.stringContaining(problem)]);
  await eventually('the connection to close', () => bus.sockets.size === 0);
  bus.script = healthy;
  expect(statesOf((await scrape()).series)).toEqual(['a.service,active,notify']);
});

test.each([systemd, logind])('$name is quiet on a host without systemd, with a bus or without', async (collector) => {
  const quiet = { series: {}, success: true, logs: [] };
  expect(await collect(collector, {})).toMatchObject(quiet);
  const host = fakeHost();
  await startBus(`${host.root}/run/dbus/system_bus_socket`, () => 'NameHasNoOwner');
  expect(await agentOn([collector], host).collect()).toMatchObject(quiet);
});

test('logind counts sessions by kind, and passes over one that has just ended', async () => {
  const session = (id: string) => struct(text(id), number(0), text('root'), text(''), path(id));
  const properties: Record<string, Typed> = {
    Remote: { type: 'b', value: true },
    Type: text('tty'),
    Class: text('manager'),
  };
  const script: Script = (words) => {
    if (words.includes('ListSeats')) return [{ type: 'a', of: '(so)', value: [struct(text('seat0'), path('seat0'))] }];
    if (words.includes('ListSessions')) return [{ type: 'a', of: '(susso)', value: ['1', '2', 'ended'].map(session) }];
    return words.includes('/unit/ended') ? 'UnknownObject' : [variant(properties[words.at(-1)!]!)];
  };
  const { series } = await (await onBus(script, [], [logind])).collect();
  expect(Object.keys(series)).toHaveLength(2 * 2 * 7 * 5);
  expect(Object.entries(series).filter(([, count]) => count > 0)).toEqual([
    ['node_logind_sessions{class="other",remote="true",type="tty"}', 2],
  ]);
});
