// Seats and sessions, through the interfaces of org.freedesktop.login1(5).
import { DbusError } from '../../host/dbus/connection.js';
import type { Host } from '../../host/host.js';
import { askEach, withService, type BusOptions, type Service } from './bus.js';

const MANAGER_PATH = '/org/freedesktop/login1';

export interface Session {
  /** Empty for a session without one, such as that of SSH. */
  readonly seat: string;
  readonly isRemote: boolean;
  readonly type: string;
  readonly class: string;
}

export interface Logins {
  readonly seats: readonly string[];
  readonly sessions: readonly Session[];
}

export function readLogins(host: Host, options: BusOptions): Promise<Logins | undefined> {
  return withService(host, 'org.freedesktop.login1', options, (service) =>
    askLogind(service).catch((error: unknown) => {
      // logind is started by the first login, and asking must not start it.
      if (error instanceof DbusError && error.errorName.endsWith('.NameHasNoOwner')) return undefined;
      throw error;
    }),
  );
}

async function askLogind(service: Service): Promise<Logins> {
  const seats = (await service.list(MANAGER_PATH, 'ListSeats')).map(([id]) => String(id));
  const sessions = await askEach(await service.list(MANAGER_PATH, 'ListSessions'), async ([, , , seat, path]) => {
    const [isRemote, type, sessionClass] = await Promise.all(
      ['Remote', 'Type', 'Class'].map((name) => service.property(String(path), 'Session', name)),
    );
    if (sessionClass === undefined) return [];
    return [{ seat: String(seat), isRemote: isRemote === true, type: String(type), class: String(sessionClass) }];
  });
  return { seats, sessions: sessions.flat() };
}
