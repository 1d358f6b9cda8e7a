// Talking to one service on the host's system bus.
import { DbusConnection, DbusError } from '../../host/dbus/connection.js';
import type { DbusValue } from '../../host/dbus/wire.js';
import { describeError, errorCode } from '../../host/errors.js';
import type { Host } from '../../host/host.js';

const BUS = { destination: 'org.freedesktop.DBus', path: '/org/freedesktop/DBus', interface: 'org.freedesktop.DBus' };
const [BUS_SOCKET, PRIVATE_SOCKET] = ['/run/dbus/system_bus_socket', '/run/systemd/private'];

/** The system bus lets a connection wait for 128 replies, and PID 1 has other callers to serve. */
const OBJECTS_AT_ONCE = 16;

export interface BusOptions {
  readonly timeoutMillis: number;
  /** systemd's own socket, which only root may use, in place of the bus. */
  readonly isPrivate?: boolean;
}

export class Service {
  constructor(
    private readonly connection: DbusConnection,
    private readonly destination: string,
  ) {}

  /** Of a method that returns an array of structs. An interface is named by its last word, such as `Manager`. */
  async list(path: string, member: string): Promise<readonly (readonly DbusValue[])[]> {
    const { destination } = this;
    const [rows] = await this.connection.call({ destination, path, interface: `${destination}.Manager`, member });
    if (!Array.isArray(rows) || !rows.every(Array.isArray)) throw new Error(`${member} did not return a list`);
    return rows as DbusValue[][];
  }

  /** Undefined where the object has gone, or this version of the service lacks the property. */
  async property(path: string, interfaceName: string, name: string): Promise<DbusValue | undefined> {
    const { destination } = this;
    const args = [`${destination}.${interfaceName}`, name];
    try {
      const call = { destination, path, interface: 'org.freedesktop.DBus.Properties', member: 'Get', args };
      return (await this.connection.call(call))[0];
    } catch (error) {
      if (error instanceof DbusError && /\.(?:Unknown\w+|NoSuch\w+|InvalidArgs)$/.test(error.errorName))
        return undefined;
      throw error;
    }
  }
}

export async function askEach<Item, Facts>(
  items: readonly Item[],
  ask: (item: Item) => Promise<Facts>,
): Promise<Facts[]> {
  const answers: Facts[] = [];
  for (let first = 0; first < items.length; first += OBJECTS_AT_ONCE)
    answers.push(...(await Promise.all(items.slice(first, first + OBJECTS_AT_ONCE).map(ask))));
  return answers;
}

/** Undefined where the service cannot be asked to the end. That is quiet only on a host that does not run systemd. */
export async function withService<Facts>(
  host: Host,
  destination: string,
  { timeoutMillis, isPrivate = false }: BusOptions,
  ask: (service: Service) => Promise<Facts>,
): Promise<Facts | undefined> {
  const namedPath = isPrivate ? undefined : /^unix:path=([^,;]+)/.exec(process.env.DBUS_SYSTEM_BUS_ADDRESS ?? '')?.[1];
  const path = isPrivate ? PRIVATE_SOCKET : BUS_SOCKET;
  if (namedPath === undefined && !host.exists(path)) {
    if (host.isLive && runsSystemd(host)) host.lack(`the socket ${path}`);
    return undefined;
  }
  const connection = new DbusConnection({
    socketPath: namedPath === undefined ? host.locate(path) : decodeURIComponent(namedPath),
    timeoutMillis: Math.max(1, Math.min(timeoutMillis, host.deadlineMillis - performance.now())),
  });
  try {
    const hello = isPrivate ? undefined : connection.call({ ...BUS, member: 'Hello' });
    return (await Promise.all([hello, ask(new Service(connection, destination))]))[1];
  } catch (error) {
    if (errorCode(error) === 'EACCES') host.lack(`permission to connect to ${namedPath ?? path}`);
    else if (runsSystemd(host) || !meansNotRunning(error)) host.fault(destination, describeError(error));
    return undefined;
  } finally {
    connection.close();
  }
}

function meansNotRunning(error: unknown): boolean {
  if (error instanceof DbusError) return /\.(?:NameHasNoOwner|ServiceUnknown)$/.test(error.errorName);
  return ['ENOENT', 'ECONNREFUSED'].includes(errorCode(error) ?? '');
}

/** The first is the test of sd_booted(3). A pod may see the host's processes and not its root. */
function runsSystemd(host: Host): boolean {
  return host.exists('/run/systemd/system') || host.read('/proc/1/comm') === 'systemd\n';
}
