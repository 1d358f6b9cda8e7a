// The state and settings of each interface: from netlink as far as it has them, and otherwise from /sys/class/net.
import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { portableInterfaces } from '../../host/portable.js';
import { attributes, readNumber, readSlowAttribute, type FactsOf } from '../parse/attributes.js';
import { readEach } from '../parse/read-each.js';
import { decimal, hexadecimal, times, verbatim } from '../parse/values.js';
import { readLinks, type Link } from './links.js';

const NET_FOLDER = '/sys/class/net';
const IFF_UP = 0x1;
const IFF_DORMANT = 0x20000;

/** Netlink has all of these. */
const stateAttributes = attributes({
  address: ['address', verbatim],
  alias: ['ifalias', verbatim],
  broadcast: ['broadcast', verbatim],
  carrierChanges: ['carrier_changes', decimal],
  carrierDownChanges: ['carrier_down_count', decimal],
  carrierUpChanges: ['carrier_up_count', decimal],
  group: ['netdev_group', decimal],
  index: ['ifindex', decimal],
  linkIndex: ['iflink', decimal],
  linkMode: ['link_mode', decimal],
  mtuBytes: ['mtu', decimal],
  operationalState: ['operstate', verbatim],
  protocolType: ['type', decimal],
  transmitQueueLength: ['tx_queue_len', decimal],
});

/** Only sysfs has these. They change only together with the name, the address or netlink's flags. */
const sysfsAttributes = attributes({
  addressAssignType: ['addr_assign_type', decimal],
  deviceId: ['dev_id', hexadecimal],
  flags: ['flags', hexadecimal],
  nameAssignType: ['name_assign_type', decimal],
});

/** These wait for the kernel's network configuration lock, and ask the driver. The speed is negative where unknown. */
const modeAttributes = attributes({ speedBytesPerSecond: ['speed', times(1e6 / 8)], duplex: ['duplex', verbatim] });

type Mode = FactsOf<typeof modeAttributes>;

export interface NetworkInterface {
  readonly name: string;
  readonly state: FactsOf<typeof stateAttributes>;
  readonly settings: FactsOf<typeof sysfsAttributes>;
  /** `up`, `down` or `unknown` */
  readonly adminState: string;
  /** Where it came from netlink. */
  readonly link?: Link;
  /** The kernel gives none of the rest while the interface is switched off. */
  readonly dormant?: number;
  readonly carrier?: number;
  readonly mode?: Mode;
}

export function interfaceFolder(name: string): string {
  return `${NET_FOLDER}/${name}`;
}

/** Reads no file of the interfaces that `isWanted` rejects. One that vanishes meanwhile is left out. */
export async function readNetworkInterfaces(
  host: Host,
  isWanted: (name: string) => boolean,
): Promise<NetworkInterface[]> {
  if (host.platform !== 'linux') return standInInterfaces(host).filter(({ name }) => isWanted(name));
  const links = (await readLinks(host))?.filter(({ name }) => isWanted(name));
  if (links !== undefined) return completeLinks(host, links);
  const names = host.list(NET_FOLDER).filter((name) => name !== 'bonding_masters' && isWanted(name));
  return (await readEach(host, names, (name) => readFromFiles(host, name))).filter((found) => found !== undefined);
}

async function completeLinks(host: Host, links: readonly Link[]): Promise<NetworkInterface[]> {
  // The driver gives the same constants for every veth. An answer without them is of one that has just gone.
  const veth = links.find((link) => link.kind === 'veth' && isUp(link));
  const vethMode =
    veth &&
    (await host.inventory(() => modeAttributes.readSlow(host, interfaceFolder(veth.name)), { key: 'veth mode' }));
  return readEach(host, links, (link) => {
    if (!isUp(link))
      return { name: link.name, link, state: link, settings: readSettings(host, link), adminState: 'down' };
    if (link.kind === 'veth' && vethMode?.duplex !== undefined) return runningInterface(host, link, vethMode);
    return readMode(host, link).then((mode) => runningInterface(host, link, mode));
  });
}

function isUp({ userFlags }: Link): boolean {
  return (userFlags & IFF_UP) !== 0;
}

function runningInterface(host: Host, link: Link, mode: Mode): NetworkInterface {
  const { name, carrier, userFlags } = link;
  const dormant = (userFlags & IFF_DORMANT) === 0 ? 0 : 1;
  return { name, link, state: link, settings: readSettings(host, link), adminState: 'up', dormant, carrier, mode };
}

function readSettings(host: Host, { name, index, address, userFlags, listeners }: Link): NetworkInterface['settings'] {
  return host.inventory(() => sysfsAttributes.read(host, interfaceFolder(name)), {
    key: `${name} settings`,
    version: `${index} ${address} ${userFlags} ${listeners}`,
    maxAgeMillis: INVENTORY_REFRESH_MILLIS,
  });
}

/** Each of these reads costs a thread. */
function readMode(host: Host, { name, kind, index, carrierChanges }: Link): Promise<Mode> {
  const read = (): Promise<Mode> => modeAttributes.readSlow(host, interfaceFolder(name));
  // Virtual interfaces follow their members. Hardware drops its carrier to change speed or duplex.
  return kind === undefined
    ? host.inventory(read, { key: `${name} mode`, version: `${index} ${carrierChanges ?? ''}` })
    : read();
}

async function readFromFiles(host: Host, name: string): Promise<NetworkInterface | undefined> {
  const folder = interfaceFolder(name);
  const [state, settings] = [stateAttributes.read(host, folder), sysfsAttributes.read(host, folder)];
  if ([state, settings].every((facts) => Object.values(facts).every((value) => value === undefined))) return undefined;
  const adminState = settings.flags === undefined ? 'unknown' : settings.flags & IFF_UP ? 'up' : 'down';
  if (adminState === 'down') return { name, state, settings, adminState };
  const dormant = readNumber(host, `${folder}/dormant`);
  const carrier = await readSlowAttribute(host, `${folder}/carrier`, decimal);
  const mode = host.isHung(`${folder}/carrier`) ? undefined : await modeAttributes.readSlow(host, folder);
  return { name, state, settings, adminState, dormant, carrier, mode };
}

/** Off Linux, where there are no attributes to read and Node.js knows only the address. */
function standInInterfaces(host: Host): NetworkInterface[] {
  return portableInterfaces().map(({ name, address }) => {
    const folder = interfaceFolder(name);
    const state = { ...stateAttributes.read(host, folder), address };
    return { name, state, settings: sysfsAttributes.read(host, folder), adminState: 'up' };
  });
}
