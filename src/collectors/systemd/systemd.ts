import { durationFlag, integerFlag, switchFlag, valueFlag, type Flag } from '../../config/flag.js';
import { compilePattern, type Pattern } from '../../config/pattern.js';
import type { Systemd } from '../../linux/systemd/units.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const STATES = ['active', 'activating', 'deactivating', 'inactive', 'failed'];

const version = gauge('node_systemd_version', "systemd's version as a number, and in full.", ['version']);
const virtualization = gauge('node_systemd_virtualization_info', 'What systemd runs in.', ['virtualization_type']);
const running = gauge('node_systemd_system_running', 'Whether the system has booted, and no unit has failed.');
const unitCount = gauge('node_systemd_units', 'Units in each state, whatever the filters say.', ['state']);
const unitState = gauge('node_systemd_unit_state', 'Whether the unit is in this state.', ['name', 'state', 'type']);
const figures = fieldMetrics(['name'], {
  restarts: counter('node_systemd_service_restart_total', 'Times that systemd restarted the service by itself.'),
  tasks: gauge('node_systemd_unit_tasks_current', 'Threads of the service.'),
  maxTasks: gauge('node_systemd_unit_tasks_max', 'The most threads that the service may have.'),
  startSeconds: gauge('node_systemd_unit_start_time_seconds', 'When the unit became active, in Unix time; else 0.'),
  lastTriggerSeconds: gauge('node_systemd_timer_last_trigger_seconds', 'When the timer last fired, in Unix time.'),
  acceptedConnections: counter('node_systemd_socket_accepted_connections_total', 'Connections that systemd accepted.'),
  connections: gauge('node_systemd_socket_current_connections', 'Accepted connections that are open.'),
  refusedConnections: gauge('node_systemd_socket_refused_connections_total', 'Connections that were over a limit.'),
});

/** Unlike the other filters, these match whole names. */
function unitsFlag(name: string, oldName: string, help: string, pattern: string): Flag<Pattern> {
  const parse = (text: string): Pattern => compilePattern(`^(?:${text})$`);
  const options = { default: pattern, aliases: [`collector.systemd.${oldName}`], placeholder: 'REGEXP' };
  return valueFlag(`collector.systemd.${name}`, help, parse, options);
}

const includeFlag = unitsFlag('unit-include', 'unit-whitelist', 'Report only the units whose whole names match.', '.+');
const excludeFlag = unitsFlag(
  'unit-exclude',
  'unit-blacklist',
  'Leave out the units whose whole names match.',
  '.+\\.(automount|device|mount|scope|slice)',
);
const restartsFlag = switchFlag('collector.systemd.enable-restarts-metrics', "Report each service's restarts.");
const tasksFlag = switchFlag('collector.systemd.enable-task-metrics', "Report each service's threads and their limit.");
const startFlag = switchFlag('collector.systemd.enable-start-time-metrics', 'Report when each unit became active.');
const privateFlag = switchFlag('collector.systemd.private', "Use systemd's own socket, not the bus. It needs root.");
const maxUnitsFlag = integerFlag(
  'collector.systemd.max-units',
  'The most units to report. Instances and transient units are left out first, and failed units last.',
  2000,
  { min: 1 },
);
export const busTimeoutFlag = durationFlag(
  'collector.systemd.timeout',
  'How long systemd or logind may take to answer one scrape.',
  '4s',
);

export const systemd = defineCollector({
  name: 'systemd',
  summary: 'The state of each systemd unit, with timers and sockets. The .deb and the rpm switch it on.',
  optIn: true,
  metrics: [version, virtualization, running, unitCount, unitState, figures],
  flags: [includeFlag, excludeFlag, restartsFlag, tasksFlag, startFlag, privateFlag, maxUnitsFlag, busTimeoutFlag],
  create(settings) {
    const [include, exclude] = [settings.get(includeFlag), settings.get(excludeFlag)];
    const query = {
      isWanted: (name: string) => include.test(name) && !exclude.test(name),
      maxUnits: settings.get(maxUnitsFlag),
      withRestarts: settings.get(restartsFlag),
      withTasks: settings.get(tasksFlag),
      withStartTimes: settings.get(startFlag),
      isPrivate: settings.get(privateFlag),
      timeoutMillis: settings.get(busTimeoutFlag),
    };
    return async (host, out) => {
      const { readSystemd } = await import('../../linux/systemd/units.js');
      const facts = await readSystemd(host, query);
      if (facts !== undefined) addSystemd(out, facts);
    };
  },
});

function addSystemd(out: Sink, facts: Systemd): void {
  out.add(version, Number(/\d{3,9}(?:\.\d{1,9})?/.exec(facts.version)?.[0] ?? 0), facts.version);
  out.add(virtualization, 1, facts.virtualization === '' ? 'none' : (facts.virtualization ?? 'unknown'));
  out.add(running, facts.systemState === undefined ? undefined : facts.systemState === 'running');
  for (const state of new Set([...STATES, ...facts.activeStates]))
    out.add(unitCount, facts.activeStates.filter((other) => other === state).length, state);
  for (const unit of facts.units) {
    for (const state of STATES) out.add(unitState, state === unit.activeState ? 1 : 0, unit.name, state, unit.type);
    out.addFields(figures, unit.figures, unit.name);
  }
  out.omit(facts.omittedUnits);
}
