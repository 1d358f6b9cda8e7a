import type { Printer } from '../../facts/printer.js';
import type { Host } from '../../host/host.js';
import { withoutCredentials } from '../parse/inventory-text.js';
import { nonEmpty } from '../parse/values.js';

const NETWORK_PROTOCOLS = new Set(['http', 'https', 'ipp', 'ipps', 'lpd', 'smb', 'socket']);

/** One that is not closed before the next begins is left out. */
const SECTION = /^<(Default)?Printer ([^>\r\n]+)>((?:(?!^<(?:Default)?Printer ).)*?)^<\/(?:Default)?Printer>/gms;

/** CUPS keeps this file from other users than root, because device URIs can hold passwords. */
export function readPrinters(host: Host): Printer[] {
  const text = host.read('/etc/cups/printers.conf') ?? '';
  return Array.from(text.matchAll(SECTION), ([, defaultMark, name = '', body = '']) => {
    const directive = (key: string): string | undefined =>
      nonEmpty(new RegExp(`^[ \\t]*${key}[ \\t]+(.*)`, 'im').exec(body)?.[1]?.replaceAll('\\#', '#').trim());
    const says = (key: string, value: RegExp): boolean | undefined => {
      const given = directive(key);
      return given === undefined ? undefined : value.test(given);
    };
    return {
      name,
      description: directive('Info'),
      location: directive('Location'),
      model: directive('MakeModel'),
      ...parseDevice(directive('DeviceURI')),
      isDefault: defaultMark !== undefined,
      isStopped: says('State', /^stopped$/i),
      isAccepting: says('Accepting', /^(yes|on|true)$/i),
    };
  });
}

function parseDevice(uri: string | undefined): Pick<Printer, 'deviceUri' | 'protocol' | 'server' | 'remoteQueue'> {
  if (uri === undefined) return {};
  const deviceUri = withoutCredentials(uri);
  const [, protocol, address = ''] = /^([\w+.-]+):(?:\/\/(.*))?/.exec(deviceUri) ?? [];
  if (!NETWORK_PROTOCOLS.has(protocol ?? '')) return { deviceUri, protocol };
  const parts = address.split('/');
  // smb://[workgroup/]server[:port]/printer
  const hasWorkgroup = protocol === 'smb' && parts.length === 3 && parts[2] !== '';
  const [server, ...path] = hasWorkgroup ? parts.slice(1) : parts;
  return { deviceUri, protocol, server: nonEmpty(server?.replace(/:\d+$/, '')), remoteQueue: nonEmpty(path.at(-1)) };
}
