// One netlink dump of all interfaces, in place of some twenty files for each. The numbers are those of linux/if_link.h.
import type { Host } from '../../host/host.js';
import { ATTRIBUTE_HEADER_BYTES, type NetlinkMessage } from '../../host/netlink-message.js';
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
  PROP_LIST: 52,
  ALLMULTI: 61,
};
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
  const attributes = message.attributes(attributesAt);
  const index = message.u32(4);
  return {
    name: attributes.get(IFLA.IFNAME)?.text() ?? '',
    /** Of a virtual interface: veth, bond, bridge and so on. */
    kind: attributes.get(IFLA.LINKINFO)?.attributes().get(IFLA_INFO_KIND)?.text(),
    alternativeNames: attributes
      .get(IFLA.PROP_LIST)
      ?.items()
      .map((item) => item.text(ATTRIBUTE_HEADER_BYTES)),
    index,
    protocolType: message.u16(2),
    /** As `ip link` shows them. sysfs has other bits. */
    userFlags: message.u32(8),
    /** Counts of those who have asked for all packets, and for all multicast packets. */
    listeners: `${attributes.u32(IFLA.PROMISCUITY) ?? 0} ${attributes.u32(IFLA.ALLMULTI) ?? 0}`,
    address: attributes.get(IFLA.ADDRESS)?.hardwareAddress() ?? '',
    broadcast: attributes.get(IFLA.BROADCAST)?.hardwareAddress() ?? '',
    alias: attributes.get(IFLA.IFALIAS)?.text().trim() ?? '',
    linkIndex: attributes.u32(IFLA.LINK) ?? index,
    mtuBytes: attributes.u32(IFLA.MTU),
    transmitQueueLength: attributes.u32(IFLA.TXQLEN),
    group: attributes.u32(IFLA.GROUP),
    linkMode: attributes.u8(IFLA.LINKMODE),
    operationalState: OPERATIONAL_STATES[attributes.u8(IFLA.OPERSTATE) ?? 0],
    carrier: attributes.u8(IFLA.CARRIER),
    carrierChanges: attributes.u32(IFLA.CARRIER_CHANGES),
    carrierUpChanges: attributes.u32(IFLA.CARRIER_UP_COUNT),
    carrierDownChanges: attributes.u32(IFLA.CARRIER_DOWN_COUNT),
    /** By `STATISTIC_INDEX`. */
    statistics: attributes.get(IFLA.STATS64)?.u64s() ?? [],
  };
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
