// The kernel's routes, from netlink. Without it, /proc/net has the main table.
import type { AddressFamily, Gateway } from '../../facts/network.js';
import type { Host } from '../../host/host.js';
import type { Attributes } from '../../host/netlink-message.js';
import { formatAddress, ipv6FromHex } from './ip-address.js';
import { readLinkNames } from './links.js';
import { ADDRESS_FAMILIES, dumpRouting } from './rtnetlink.js';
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

const RTA = { DST: 1, OIF: 4, GATEWAY: 5, PRIORITY: 6, PREFSRC: 7, MULTIPATH: 9, VIA: 18 };
const [RT_TABLE_MAIN, RTN_UNICAST] = [254, 1];
const NEXT_HOP_BYTES = 8;

/** A router with the whole Internet's routes would take seconds to list them. */
const MAX_DUMPED_ROUTES = 100_000;

export interface NextHop extends Route {
  readonly source: string | undefined;
  /** RTPROT_* */
  readonly protocol: number;
  /** Only where the route has several. */
  readonly weight: number | undefined;
}

/** Of the unicast routes that `isWanted` takes. Undefined where netlink cannot be used. */
export async function dumpNextHops(
  host: Host,
  isWanted: (prefixLength: number, table: number) => boolean = () => true,
): Promise<NextHop[] | undefined> {
  const names = await readLinkNames(host);
  let routeCount = 0;
  const routes = await dumpRouting(host, 'RTM_GETROUTE', (message, attributesAt) => {
    if (++routeCount > MAX_DUMPED_ROUTES) throw new Error(`more than ${MAX_DUMPED_ROUTES} routes`);
    // struct rtmsg: the family, the prefix length, and later the table, the protocol and the type.
    const [family, prefixLength] = [ADDRESS_FAMILIES[message.u8(0)], message.u8(1)];
    if (family === undefined || message.u8(7) !== RTN_UNICAST || !isWanted(prefixLength, message.u8(4)))
      return undefined;
    const own = message.attributes(attributesAt);
    const address = (bytes: Buffer | undefined): string | undefined => bytes && formatAddress(bytes);
    const hop = (index: number | undefined, attributes: Attributes, weight?: number): NextHop => ({
      family,
      prefixLength,
      destination: address(own.get(RTA.DST)?.bytes()) ?? '',
      source: address(own.get(RTA.PREFSRC)?.bytes()),
      metric: own.u32(RTA.PRIORITY) ?? 0,
      protocol: message.u8(5),
      device: names.get(index ?? 0),
      // VIA is a gateway of the other family, after that family's number.
      gateway: address(attributes.get(RTA.GATEWAY)?.bytes() ?? attributes.get(RTA.VIA)?.bytes(2)),
      weight,
    });
    // struct rtnexthop: the length, flags, the weight less one, and the interface.
    const hops = own.get(RTA.MULTIPATH)?.items();
    return (
      hops?.map((next) => hop(next.u32(4), next.attributes(NEXT_HOP_BYTES), next.u8(3) + 1)) ?? [
        hop(own.u32(RTA.OIF), own),
      ]
    );
  });
  return routes?.flat();
}

/** As `ip route` shows them. procfs has only the first hop of an IPv4 route, and the IPv6 routes of all tables. */
export async function readDefaultGateways(host: Host): Promise<Gateway[]> {
  const dumped = await dumpNextHops(host, (prefixLength, table) => prefixLength === 0 && table === RT_TABLE_MAIN);
  const routes = dumped ?? [...host.shared(readIpv4Routes), ...readIpv6DefaultRoutes(host)];
  return routes
    .filter(({ prefixLength }) => prefixLength === 0)
    .sort((a, b) => Number(a.family === 'ipv6') - Number(b.family === 'ipv6') || a.metric - b.metric)
    .map(({ family, gateway, device }) => ({ family, address: gateway, device }));
}
