import type { Host } from '../../host/host.js';
import { nonEmpty } from './values.js';

/** What board makers leave in the fields that they were meant to fill in. */
const PLACEHOLDER =
  /^(to be filled by o\.e\.m\.|default string|not (specified|applicable|available|provided)|system (manufacturer|product name|serial number)|unknown|other|none|n\/a|<out of spec>|0+|0123456789)$/i;

/** The last part of a link's target: the name of a device's driver, for one. */
export function readLinkName(host: Host, path: string): string | undefined {
  return host.readLink(path)?.split('/').at(-1);
}

/** A text from the firmware, unless it says nothing. */
export function meaningful(text: string | undefined): string | undefined {
  const trimmed = nonEmpty(text?.trim());
  return trimmed === undefined || PLACEHOLDER.test(trimmed) ? undefined : trimmed;
}

/** A URI without user name, password and query. A plain path stays as it is. */
export function withoutCredentials(uri: string): string {
  const [, scheme = '', rest = ''] = /^([a-z][\w+.-]*:\/*)?(.*)/is.exec(uri) ?? [];
  // An @ belongs to the path only where no password can be hiding before it: passwords may hold slashes too.
  const queue = /^(?:[^/]*@)?([\w.[\]:-]+\/(?:printers|classes)\/[^/:?]*)$/.exec(rest)?.[1];
  if (queue !== undefined) return scheme + queue;
  if (/^(?:ipps?|https?|lpd):/i.test(scheme) && /^[\w.-]+\/[^:?]*$/.test(rest)) return uri;
  // This @ is in a query or follows a password with a question mark. Either side of it may be the secret.
  if (rest.slice(0, rest.lastIndexOf('@') + 1).includes('?')) return scheme;
  return scheme + rest.slice(rest.lastIndexOf('@') + 1).replace(/\?.*/s, '');
}
