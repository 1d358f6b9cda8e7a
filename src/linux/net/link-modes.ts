// Speed and duplex of all interfaces in one dump, those that are down too. The numbers are those of linux/ethtool_netlink.h.
import type { Host } from '../../host/host.js';
import { attribute } from '../../host/netlink-message.js';
import { findFamily, numberAttribute } from './generic-netlink.js';

const LINKMODES = { GET: 4, HEADER: 1, SPEED: 5, DUPLEX: 6 };
const HEADER = { DEV_NAME: 2, FLAGS: 3 };
const [NLA_F_NESTED, COMPACT_BITSETS] = [0x8000, 1];

export interface NegotiatedMode {
  /** Negative where unknown. */
  readonly speedMegabits: number;
  readonly duplex: 'Half' | 'Full' | 'Unknown';
}

/** By interface. Empty before Linux 5.6. */
export async function readNegotiatedModes(host: Host): Promise<ReadonlyMap<string | undefined, NegotiatedMode>> {
  const request = attribute(LINKMODES.HEADER | NLA_F_NESTED, numberAttribute(HEADER.FLAGS, COMPACT_BITSETS));
  const dump = await findFamily(host, 'ethtool');
  const entries = await dump?.(LINKMODES.GET, [request], (attributes) => {
    const name = attributes.get(LINKMODES.HEADER)?.attributes().get(HEADER.DEV_NAME)?.text();
    const duplex = (['Half', 'Full'] as const)[attributes.u8(LINKMODES.DUPLEX) ?? -1] ?? 'Unknown';
    return [name, { speedMegabits: (attributes.u32(LINKMODES.SPEED) ?? -1) | 0, duplex }] as const;
  });
  return new Map(entries);
}
