import type { Host } from '../../host/host.js';
import { matchLines } from '../parse/table.js';

/** The first name of each ID, as getpwuid gives it. */
function parsePasswd(text: string): ReadonlyMap<number, string> {
  // A file edited by hand may lack its last line end.
  const entries = matchLines(`${text}\n`, /^([^:#]+):[^:]*:(\d+):/);
  return new Map(entries.reverse().map(([, name = '', id]) => [Number(id), name]));
}

/** From the host's /etc/passwd. A directory service is not asked: it could block, and in a container it is not the host's. */
export function readUserName(host: Host, userId: number): string | undefined {
  return host.parse('/etc/passwd', parsePasswd)?.get(userId);
}
