// What `ethtool` shows of each interface.
import { queryEthtool, type EthtoolFacts } from '../../host/ethtool-ioctl.js';
import type { Host } from '../../host/host.js';
import { readLinks } from './links.js';
import { canAskNetwork } from './proc-net.js';

/** The first 32 of ETHTOOL_LINK_MODE_*, by bit. */
const MODE_NAMES =
  `10baseT/half 10baseT/full 100baseT/half 100baseT/full 1000baseT/half 1000baseT/full Autoneg TP AUI MII FIBRE BNC
  10000baseT/full Pause Asym_Pause 2500baseX/full Backplane 1000baseKX/full 10000baseKX4/full 10000baseKR/full
  10000baseR_FEC/full 20000baseMLD2/full 20000baseKR2/full 40000baseKR4/full 40000baseCR4/full 40000baseSR4/full
  40000baseLR4/full 56000baseKR4/full 56000baseCR4/full 56000baseSR4/full 56000baseLR4/full 25000baseCR/full`.split(
    /\s+/,
  );

export interface LinkModes {
  readonly speeds: readonly { readonly mode: string; readonly duplex: string; readonly bytesPerSecond: number }[];
  readonly ports: readonly string[];
  readonly autonegotiation: boolean;
  readonly pause: boolean;
  readonly asymmetricPause: boolean;
}

export interface EthtoolDevice extends Omit<EthtoolFacts, 'link'> {
  readonly name: string;
  readonly link?: { readonly supported: LinkModes; readonly advertised: LinkModes; readonly autonegotiation: number };
}

export function decodeLinkModes(mask: number): LinkModes {
  const names = MODE_NAMES.filter((_, bit) => (mask >>> bit) & 1);
  const speeds = names.flatMap((name) => {
    const [mode = '', duplex] = name.split('/');
    return duplex === undefined ? [] : { mode, duplex, bytesPerSecond: (parseInt(mode) * 1e6) / 8 };
  });
  return {
    speeds,
    ports: names.filter((name) => !/\/|Autoneg|Pause/.test(name)),
    autonegotiation: names.includes('Autoneg'),
    pause: names.includes('Pause'),
    asymmetricPause: names.includes('Asym_Pause'),
  };
}

/** One interface after another: they all wait for the same lock, and one that hangs holds it. */
export async function readEthtool(host: Host, isWanted: (name: string) => boolean): Promise<EthtoolDevice[]> {
  const devices: EthtoolDevice[] = [];
  const links = canAskNetwork(host) ? await readLinks(host) : undefined;
  for (const { name } of links?.filter((link) => isWanted(link.name)) ?? []) {
    const facts = await host.callSlow(`ethtool ${name}`, () => queryEthtool(name));
    if (host.isHung(`ethtool ${name}`)) break;
    if (facts === undefined) continue;
    const { link } = facts;
    const modes = link && {
      ...link,
      supported: decodeLinkModes(link.supported),
      advertised: decodeLinkModes(link.advertised),
    };
    devices.push({ ...facts, name, link: modes });
  }
  return devices;
}
