import { groupBy } from '../../facts/group-by.js';
import type { InterfaceAddress } from '../../facts/network.js';
import type { Fault, Host } from '../../host/host.js';
import { ownAddresses, type OwnAddress } from '../../host/own-addresses.js';
import { formatAddress, ipv6FromHex } from './ip-address.js';
import { readLinkNames } from './links.js';
import { ADDRESS_FAMILIES, dumpRouting } from './rtnetlink.js';
import { parseNetTable } from './proc-net.js';
import { readIpv4Routes, type Route } from './routes.js';
import { parseRows } from '../parse/table.js';
import { hexadecimal } from '../parse/values.js';

const IFA_F_TEMPORARY = 0x01;
const IPV6_SCOPES: Readonly<Record<string, string>> = { '00': 'global', '10': 'host', '20': 'link', '40': 'site' };

const IFA = { ADDRESS: 1, LOCAL: 2, BROADCAST: 4 };
const NETLINK_SCOPES: Readonly<Record<number, string>> = { 0: 'global', 200: 'site', 253: 'link', 254: 'host' };

/** As `ip address` shows them. Without netlink they come from procfs, which says less. */
export async function readInterfaceAddresses(host: Host): Promise<InterfaceAddress[]> {
  const names = await readLinkNames(host);
  const dumped = await dumpRouting(host, 'RTM_GETADDR', (message, attributesAt) => {
    const family = ADDRESS_FAMILIES[message.u8(0)];
    const attributes = message.attributes(attributesAt);
    // On a point-to-point link, ADDRESS is the peer's.
    const bytes = (attributes.get(IFA.LOCAL) ?? attributes.get(IFA.ADDRESS))?.bytes();
    const broadcast = attributes.get(IFA.BROADCAST);
    if (family === undefined || bytes === undefined) return undefined;
    const address = formatAddress(bytes);
    return {
      family,
      address,
      device: names.get(message.u32(4)),
      prefixLength: message.u8(1),
      scope: reservedScope(address) ?? NETLINK_SCOPES[message.u8(3)],
      isTemporary: family === 'ipv6' && (message.u8(2) & IFA_F_TEMPORARY) !== 0,
      broadcast: broadcast && formatAddress(broadcast.bytes()),
    };
  });
  return dumped ?? [...readIpv4Addresses(host), ...parseNetTable(host, 'if_inet6', parseIpv6Addresses)];
}

function reservedScope(address: string): string | undefined {
  return address.startsWith('127.') ? 'host' : address.startsWith('169.254.') ? 'link' : undefined;
}

/** procfs lists IPv4 addresses without their interfaces. The system knows those of our own network, routes hint at the rest. */
function readIpv4Addresses(host: Host): InterfaceAddress[] {
  const addresses = parseNetTable(host, 'fib_trie', parseLocalAddresses);
  if (addresses.length === 0) return [];
  const own = ownAddresses();
  const subnets = groupBy(
    host.shared(readIpv4Routes).filter(({ gateway }) => gateway === undefined),
    ({ destination, prefixLength }) => subnetKey(numberOf(destination), prefixLength),
  );
  return addresses.map((address) => ({
    family: 'ipv4',
    address,
    ...(own.get(address) ?? subnetOf(address, subnets)),
    scope: reservedScope(address) ?? 'global',
  }));
}

/** A leaf of the trie is a line with an address, then one line for each route to it. */
function parseLocalAddresses(text: string): string[] {
  const leaves = text.matchAll(/\|-- ([\d.]+)\n(?: +\/.*\n)*? +\/32 host LOCAL/g);
  return [...new Set(Array.from(leaves, ([, address = '']) => address))];
}

/** Looked up by prefix, because a cluster's node has thousands of addresses and of routes. */
function subnetOf(address: string, subnets: ReadonlyMap<number, readonly Route[]>): OwnAddress | undefined {
  if (address.startsWith('127.')) return { device: 'lo', prefixLength: 8 };
  const value = numberOf(address);
  for (let prefixLength = 32; prefixLength > 0; prefixLength--) {
    const routes = subnets.get(subnetKey(value, prefixLength));
    if (routes === undefined) continue;
    const device = routes[0]?.device;
    return device !== undefined && routes.every((route) => route.device === device)
      ? { device, prefixLength }
      : undefined;
  }
  return undefined;
}

/** The bits of the prefix, after a 1 that keeps prefixes of different lengths apart. */
function subnetKey(address: number, prefixLength: number): number {
  return 2 ** prefixLength + Math.floor(address / 2 ** (32 - prefixLength));
}

function numberOf(address: string): number {
  return address.split('.').reduce((value, byte) => value * 256 + Number(byte), 0);
}

function parseIpv6Addresses(text: string, fault: Fault): InterfaceAddress[] {
  return parseRows(text, fault, ([hex = '', , prefix, scope = '', flags, device]) => {
    const address = ipv6FromHex(hex);
    if (address === undefined || device === undefined) return undefined;
    const isTemporary = ((hexadecimal(flags) ?? 0) & IFA_F_TEMPORARY) !== 0;
    return {
      family: 'ipv6',
      device,
      address,
      prefixLength: hexadecimal(prefix),
      scope: IPV6_SCOPES[scope],
      isTemporary,
    };
  });
}
