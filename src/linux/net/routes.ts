// The kernel's routing tables, in /proc/net.
import type { AddressFamily, Gateway } from '../../facts/network.js';
import type { Host } from '../../host/host.js';
import { ipv6FromHex } from './ip-address.js';
import { parseNetTable } from './proc-net.js';
import { columns, parseRows } from '../parse/table.js';
import { decimal, hexadecimal, verbatim } from '../parse/values.js';

const RTF_UP = 0x1;
const RTF_REJECT = 0x200;

export interface Route {
  readonly family: AddressFamily;
  readonly device: string | undefined;
  readonly destination: string;
  readonly prefixLength: number;
  /** Undefined where the destination is on the link. */
  readonly gateway: string | undefined;
  readonly metric: number;
}

/** The kernel prints the four bytes as one number in its own byte order. */
function ipv4FromHex(text: string): string | undefined {
  return /^[\da-f]{8}$/i.test(text) ? new Uint8Array(Uint32Array.of(parseInt(text, 16)).buffer).join('.') : undefined;
}

function countBits(mask: string): number | undefined {
  return hexadecimal(mask)?.toString(2).replaceAll('0', '').length;
}

const ipv4Columns = columns({
  device: verbatim,
  destination: ipv4FromHex,
  gateway: ipv4FromHex,
  flags: hexadecimal,
  references: verbatim,
  uses: verbatim,
  metric: decimal,
  prefixLength: countBits,
});

const ipv6Columns = columns(
  {
    destination: verbatim,
    prefixLength: hexadecimal,
    source: verbatim,
    sourceLength: verbatim,
    gateway: verbatim,
    metric: hexadecimal,
    references: verbatim,
    uses: verbatim,
    flags: hexadecimal,
    device: verbatim,
  },
  { required: 9 },
);

/** A blackhole has `*` for its device. */
function isUsable({ flags = 0, device }: { flags?: number; device?: string }): boolean {
  return (flags & (RTF_UP | RTF_REJECT)) === RTF_UP && device !== '*';
}

export function readIpv4Routes(host: Host): Route[] {
  return parseNetTable(host, 'route', (text, fault) =>
    parseRows(text, fault, (row) => ipv4Columns(row), { headerLines: 1 }),
  )
    .filter(isUsable)
    .map(({ device, destination = '', prefixLength = 0, gateway, metric = 0 }) => {
      return {
        family: 'ipv4',
        device,
        destination,
        prefixLength,
        gateway: gateway === '0.0.0.0' ? undefined : gateway,
        metric,
      };
    });
}

function readIpv6DefaultRoutes(host: Host): Route[] {
  return parseNetTable(host, 'ipv6_route', (text, fault) => parseRows(text, fault, (row) => ipv6Columns(row)))
    .filter((row) => row.prefixLength === 0 && row.device !== 'lo' && isUsable(row))
    .map(({ device, gateway: hex = '', metric = 0 }) => {
      const gateway = /^0+$/.test(hex) ? undefined : ipv6FromHex(hex);
      return { family: 'ipv6', device, destination: '::', prefixLength: 0, gateway, metric };
    });
}

export function readDefaultGateways(host: Host): Gateway[] {
  return [host.shared(readIpv4Routes), readIpv6DefaultRoutes(host)]
    .flatMap((routes) => routes.filter(({ prefixLength }) => prefixLength === 0).sort((a, b) => a.metric - b.metric))
    .map(({ family, gateway, device }) => ({ family, address: gateway, device }));
}
