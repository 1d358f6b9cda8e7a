// systemd's units, through the interfaces of org.freedesktop.systemd1(5).
import type { DbusValue } from '../../host/dbus/wire.js';
import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { askEach, withService, type BusOptions, type Service } from './bus.js';

const MANAGER_PATH = '/org/freedesktop/systemd1';

/** What systemd gives for a count that is unknown or has no limit. */
const NO_NUMBER = 2 ** 64;

export interface UnitQuery extends BusOptions {
  readonly isWanted: (name: string) => boolean;
  readonly maxUnits: number;
  readonly withRestarts: boolean;
  readonly withTasks: boolean;
  readonly withStartTimes: boolean;
}

interface ListedUnit {
  readonly name: string;
  readonly isLoaded: boolean;
  readonly activeState: string;
  readonly path: string;
}

type Figure =
  | 'restarts'
  | 'tasks'
  | 'maxTasks'
  | 'acceptedConnections'
  | 'connections'
  | 'refusedConnections'
  | 'lastTriggerSeconds'
  | 'startSeconds';

export interface Unit {
  readonly name: string;
  readonly activeState: string;
  /** Of a service, such as `oneshot`, or of a mount's filesystem. */
  readonly type: string | undefined;
  readonly figures: Readonly<Record<Figure, number | undefined>> | undefined;
}

export interface Systemd {
  readonly version: string;
  readonly virtualization: string | undefined;
  readonly systemState: string | undefined;
  /** Of every unit, wanted or not. */
  readonly activeStates: readonly string[];
  readonly units: readonly Unit[];
  readonly omittedUnits: number;
}

type Property = readonly [figure: Figure, interfaceName: string, name: string];

const PROPERTIES = {
  restarts: [['restarts', 'Service', 'NRestarts']],
  tasks: [
    ['tasks', 'Service', 'TasksCurrent'],
    ['maxTasks', 'Service', 'TasksMax'],
  ],
  socket: [
    ['acceptedConnections', 'Socket', 'NAccepted'],
    ['connections', 'Socket', 'NConnections'],
    ['refusedConnections', 'Socket', 'NRefused'],
  ],
  timer: [['lastTriggerSeconds', 'Timer', 'LastTriggerUSec']],
  start: [['startSeconds', 'Unit', 'ActiveEnterTimestamp']],
} satisfies Record<string, Property[]>;

export function readSystemd(host: Host, query: UnitQuery): Promise<Systemd | undefined> {
  return withService(host, 'org.freedesktop.systemd1', query, async (service) => {
    // Alone, so that a stopped systemd is left one message for each scrape.
    const listed = (await service.list(MANAGER_PATH, 'ListUnits')).map(parseUnit);
    const [version = '', virtualization, systemState, loadedAt = ''] = await Promise.all(
      ['Version', 'Virtualization', 'SystemState', 'UnitsLoadTimestamp'].map(async (name) =>
        (await service.property(MANAGER_PATH, 'Manager', name))?.toString(),
      ),
    );
    const wanted = listed.filter(({ name, isLoaded }) => isLoaded && query.isWanted(name));
    const kept = wanted.length <= query.maxUnits ? wanted : wanted.sort(byImportance).slice(0, query.maxUnits);
    const [types, figures] = [await readTypes(host, service, kept, loadedAt), await readFigures(service, kept, query)];
    return {
      version,
      virtualization,
      systemState,
      activeStates: listed.map(({ activeState }) => activeState),
      units: kept.map(({ name, activeState }) => {
        return { name, activeState, type: types.get(name)?.type, figures: figures.get(name) };
      }),
      omittedUnits: wanted.length - kept.length,
    };
  });
}

function parseUnit(row: readonly DbusValue[]): ListedUnit {
  const { 0: name, 2: loadState, 3: activeState, 6: path } = row;
  return { name: String(name), isLoaded: loadState === 'loaded', activeState: String(activeState), path: String(path) };
}

/** A flood of instances or of `systemd-run` units must not push out the host's own, and a failure matters most. */
function byImportance(a: ListedUnit, b: ListedUnit): number {
  const rank = ({ name, activeState }: ListedUnit): number =>
    (/@|^run-/.test(name) ? 2 : 0) + (activeState === 'failed' ? 0 : 1);
  return rank(a) - rank(b) || (a.name < b.name ? -1 : 1);
}

type KnownTypes = Map<string, { readonly activeState: string; readonly type: string | undefined }>;

/**
 * A call for each service is most of what a scrape would cost PID 1. A type changes with a reload of the unit files,
 * which systemd tells from version 250 on, or when a transient unit is made anew.
 */
async function readTypes(
  host: Host,
  service: Service,
  units: readonly ListedUnit[],
  loadedAt: string,
): Promise<KnownTypes> {
  const options = { key: 'unit types', version: loadedAt, maxAgeMillis: INVENTORY_REFRESH_MILLIS };
  const known = host.inventory((): KnownTypes => new Map(), options);
  const typed = units.filter(({ name }) => name.endsWith('.service') || name.endsWith('.mount'));
  const names = new Set(typed.map(({ name }) => name));
  for (const name of known.keys()) if (!names.has(name)) known.delete(name);
  const unknown = typed.filter(({ name, activeState }) => known.get(name)?.activeState !== activeState);
  await askEach(unknown, async ({ name, path, activeState }) => {
    const type = await service.property(path, name.endsWith('.mount') ? 'Mount' : 'Service', 'Type');
    known.set(name, { activeState, type: type?.toString() });
  });
  return known;
}

async function readFigures(
  service: Service,
  units: readonly ListedUnit[],
  query: UnitQuery,
): Promise<Map<string, Unit['figures']>> {
  const ofServices = [...(query.withRestarts ? PROPERTIES.restarts : []), ...(query.withTasks ? PROPERTIES.tasks : [])];
  const byKind: Record<string, Property[]> = {
    service: ofServices,
    socket: PROPERTIES.socket,
    timer: PROPERTIES.timer,
  };
  const ownProperties = ({ name }: ListedUnit): Property[] => byKind[name.slice(name.lastIndexOf('.') + 1)] ?? [];
  const asked = units.filter((unit) => query.withStartTimes || ownProperties(unit).length > 0);
  const entries = await askEach(asked, async (unit) => {
    const hasStart = query.withStartTimes && unit.activeState === 'active';
    const figures = { startSeconds: query.withStartTimes ? 0 : undefined } as Record<Figure, number | undefined>;
    const read = async ([figure, interfaceName, name]: Property): Promise<void> => {
      const value = await service.property(unit.path, interfaceName, name);
      const isNumber = typeof value === 'number' && value < NO_NUMBER;
      figures[figure] = isNumber ? value / (figure.endsWith('Seconds') ? 1e6 : 1) : undefined;
    };
    await Promise.all([...ownProperties(unit), ...(hasStart ? PROPERTIES.start : [])].map(read));
    return [unit.name, figures] as const;
  });
  return new Map(entries);
}
