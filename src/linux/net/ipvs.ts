// /proc/net/ip_vs and ip_vs_stats: the kernel's load balancer.
import type { Fault, Host } from '../../host/host.js';
import { formatAddress } from './ip-address.js';
import { parseNetFile } from './proc-net.js';
import { badLine, columns, completeLines, splitFields } from '../parse/table.js';
import { decimal, hexadecimal, verbatim } from '../parse/values.js';

const totalsRow = columns({
  connections: hexadecimal,
  incomingPackets: hexadecimal,
  outgoingPackets: hexadecimal,
  incomingBytes: hexadecimal,
  outgoingBytes: hexadecimal,
});
export type IpvsTotals = NonNullable<ReturnType<typeof totalsRow>>;

/** Two lines of headings, the totals, and then the same for rates. */
function parseTotals(text: string, fault: Fault): IpvsTotals | undefined {
  const line = completeLines(text, fault)[2];
  if (line === undefined) return undefined;
  const totals = totalsRow(splitFields(line));
  if (totals === undefined) fault(badLine(line));
  return totals;
}

export function readIpvsTotals(host: Host): IpvsTotals | undefined {
  return parseNetFile(host, 'ip_vs_stats', parseTotals);
}

interface Endpoint {
  readonly address: string;
  readonly port: number;
}

/** `0A000001:0050`, or an IPv6 address in brackets with all its zeros. */
function parseEndpoint(text: string): Endpoint | undefined {
  const [, ipv4, ipv6, port = ''] =
    /^(?:([\dA-F]{8})|\[((?:[\dA-F]{4}:){7}[\dA-F]{4})\]):([\dA-F]{4})$/i.exec(text) ?? [];
  const hex = ipv4 ?? ipv6?.replaceAll(':', '');
  return hex === undefined ? undefined : { address: formatAddress(Buffer.from(hex, 'hex')), port: parseInt(port, 16) };
}

/** A service is found by its address, or, where the protocol is `FWM`, by a firewall mark in hexadecimal. */
interface Service {
  readonly protocol: string;
  readonly local?: Endpoint;
  readonly mark?: string;
}

function parseService([protocol = '', key = '']: readonly string[]): Service | undefined {
  if (protocol === 'FWM') return hexadecimal(key) === undefined ? undefined : { protocol, mark: key };
  const local = parseEndpoint(key);
  return local && { protocol, local };
}

const backendRow = columns({
  remote: parseEndpoint,
  forwarding: verbatim,
  weight: decimal,
  activeConnections: decimal,
  inactiveConnections: decimal,
});
export type IpvsBackend = Service & NonNullable<ReturnType<typeof backendRow>>;

/** After three lines of headings, each service is followed by its backends, which start with an arrow. */
function parseBackends(text: string, fault: Fault): IpvsBackend[] {
  const backends: IpvsBackend[] = [];
  let service: Service | undefined;
  for (const line of completeLines(text, fault).slice(3)) {
    const fields = splitFields(line);
    if (fields[0] === '->') {
      const backend = backendRow(fields, 1);
      if (backend === undefined) fault(badLine(line));
      else if (service !== undefined) backends.push({ ...service, ...backend });
    } else {
      service = parseService(fields);
      if (service === undefined) fault(badLine(line));
    }
  }
  return backends;
}

export function readIpvsBackends(host: Host): readonly IpvsBackend[] {
  return parseNetFile(host, 'ip_vs', parseBackends) ?? [];
}
