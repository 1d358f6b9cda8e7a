// One netlink dump of all interfaces, in place of some twenty files for each. The numbers are those of linux/if_link.h.
import type { Host } from '../../host/host.js';
import type { NetlinkMessage } from '../../host/netlink-message.js';
import { dumpRouting } from './rtnetlink.js';

const IFLA = {
  ADDRESS: 1,
  BROADCAST: 2,
  IFNAME: 3,
  MTU: 4,
  LINK: 5,
  TXQLEN: 13,
  OPERSTATE: 16,
  LINKMODE: 17,
  LINKINFO: 18,
  IFALIAS: 20,
  STATS64: 23,
  GROUP: 27,
  PROMISCUITY: 30,
  CARRIER: 33,
  CARRIER_CHANGES: 35,
  CARRIER_UP_COUNT: 47,
  CARRIER_DOWN_COUNT: 48,
  ALLMULTI: 61,
};
const WANTED = new Set(Object.values(IFLA));
const IFLA_INFO_KIND = 1;

/** As sysfs spells them. */
const OPERATIONAL_STATES = ['unknown', 'notpresent', 'down', 'lowerlayerdown', 'testing', 'dormant', 'up'];

/** The members of `struct rtnl_link_stats64`, in order. Each is also a file in an interface's `statistics` folder. */
const STATISTICS =
  `rx_packets tx_packets rx_bytes tx_bytes rx_errors tx_errors rx_dropped tx_dropped multicast collisions
  rx_length_errors rx_over_errors rx_crc_errors rx_frame_errors rx_fifo_errors rx_missed_errors tx_aborted_errors
  tx_carrier_errors tx_fifo_errors tx_heartbeat_errors tx_window_errors rx_compressed tx_compressed rx_nohandler`.split(
    /\s+/,
  );

export const STATISTIC_INDEX: Readonly<Record<string, number>> = Object.fromEntries(
  STATISTICS.map((name, index) => [name, index]),
);

export type Link = ReturnType<typeof parseLink>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The type would repeat each field.
function parseLink(message: NetlinkMessage, attributesAt: number) {
  const attributes = message.attributes(attributesAt, WANTED);
  const index = message.u32(4);
  return {
    name: attributes[IFLA.IFNAME]?.text() ?? '',
    /** Of a virtual interface: veth, bond, bridge and so on. */
    kind: attributes[IFLA.LINKINFO]?.attributes().at(IFLA_INFO_KIND)?.text(),
    index,
    protocolType: message.u16(2),
    /** As `ip link` shows them. sysfs has other bits. */
    userFlags: message.u32(8),
    /** Counts of those who have asked for all packets, and for all multicast packets. */
    listeners: `${attributes[IFLA.PROMISCUITY]?.u32() ?? 0} ${attributes[IFLA.ALLMULTI]?.u32() ?? 0}`,
    address: hardwareAddress(attributes[IFLA.ADDRESS]),
    broadcast: hardwareAddress(attributes[IFLA.BROADCAST]),
    alias: attributes[IFLA.IFALIAS]?.text().trim() ?? '',
    linkIndex: attributes[IFLA.LINK]?.u32() ?? index,
    mtuBytes: attributes[IFLA.MTU]?.u32(),
    transmitQueueLength: attributes[IFLA.TXQLEN]?.u32(),
    group: attributes[IFLA.GROUP]?.u32(),
    linkMode: attributes[IFLA.LINKMODE]?.u8(),
    operationalState: OPERATIONAL_STATES[attributes[IFLA.OPERSTATE]?.u8() ?? 0],
    carrier: attributes[IFLA.CARRIER]?.u8(),
    carrierChanges: attributes[IFLA.CARRIER_CHANGES]?.u32(),
    carrierUpChanges: attributes[IFLA.CARRIER_UP_COUNT]?.u32(),
    carrierDownChanges: attributes[IFLA.CARRIER_DOWN_COUNT]?.u32(),
    /** By `STATISTIC_INDEX`. */
    statistics: attributes[IFLA.STATS64]?.u64s() ?? [],
  };
}

function hardwareAddress(attribute: NetlinkMessage | undefined): string {
  return attribute?.hex().replace(/..(?!$)/g, '$&:') ?? '';
}

function dumpLinks(host: Host): Promise<readonly Link[] | undefined> {
  return dumpRouting(host, 'RTM_GETLINK', parseLink);
}

/** Undefined where the interfaces have to be read from files. */
export function readLinks(host: Host): Promise<readonly Link[] | undefined> {
  return host.shared(dumpLinks);
}

export async function readLinkNames(host: Host): Promise<ReadonlyMap<number, string>> {
  return new Map((await readLinks(host))?.map(({ index, name }) => [index, name]));
}
