import { groupBy } from '../../facts/group-by.js';
import type { Logins } from '../../linux/systemd/sessions.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { busTimeoutFlag } from './systemd.js';

const TYPES = ['other', 'unspecified', 'tty', 'x11', 'wayland', 'mir', 'web'];
const CLASSES = ['other', 'user', 'greeter', 'lock-screen', 'background'];

const sessionCount = gauge('node_logind_sessions', 'Sessions of this kind.', ['seat', 'remote', 'type', 'class']);

export const logind = defineCollector({
  name: 'logind',
  summary: 'Login sessions by seat, type and class.',
  optIn: true,
  metrics: [sessionCount],
  create(settings) {
    const timeoutMillis = settings.get(busTimeoutFlag);
    return async (host, out) => {
      const { readLogins } = await import('../../linux/systemd/sessions.js');
      const logins = await readLogins(host, { timeoutMillis });
      if (logins !== undefined) addSessions(out, logins);
    };
  },
});

function addSessions(out: Sink, { seats, sessions }: Logins): void {
  const among = (known: readonly string[], word: string): string => (known.includes(word) ? word : 'other');
  const byKind = groupBy(sessions, (session) =>
    [session.seat, session.isRemote, among(TYPES, session.type), among(CLASSES, session.class)].join(),
  );
  const kinds = [...seats, ''].flatMap((seat) =>
    ['true', 'false'].flatMap((remote) =>
      TYPES.flatMap((type) => CLASSES.map((sessionClass) => [seat, remote, type, sessionClass] as const)),
    ),
  );
  for (const kind of kinds) out.add(sessionCount, byKind.get(kind.join())?.length ?? 0, ...kind);
}
