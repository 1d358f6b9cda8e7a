import type { AddressFamily } from '../../facts/network.js';
import type { Host } from '../../host/host.js';
import type { NetlinkMessage } from '../../host/netlink-message.js';
import { dumpNetlink, NETLINK_ROUTE } from '../../host/netlink.js';
import { isOwnNetwork } from './proc-net.js';

/** Each request of rtnetlink(7), and the size of its header. A header of zeros asks for everything. */
const REQUESTS = {
  RTM_GETLINK: { type: 18, headerBytes: 16 },
  RTM_GETADDR: { type: 22, headerBytes: 8 },
  RTM_GETROUTE: { type: 26, headerBytes: 12 },
  RTM_GETQDISC: { type: 38, headerBytes: 20 },
};

/** By the number that begins a message about an address or a route. */
export const ADDRESS_FAMILIES: Readonly<Record<number, AddressFamily>> = { 2: 'ipv4', 10: 'ipv6' };

/**
 * `parse` gets each message, and the offset of its attributes. Undefined where netlink cannot be used, or would describe
 * another network than the files do.
 */
export async function dumpRouting<Row>(
  host: Host,
  request: keyof typeof REQUESTS,
  parse: (message: NetlinkMessage, attributesAt: number) => Row | undefined,
): Promise<Row[] | undefined> {
  if (!isOwnNetwork(host)) return undefined;
  const { type, headerBytes } = REQUESTS[request];
  const body = new Uint8Array(headerBytes);
  return host.callSlow(`netlink ${request}`, () =>
    dumpNetlink({ protocol: NETLINK_ROUTE, type, body }, (message) => parse(message, headerBytes)),
  );
}
