// /sys/class/net
import type { Host } from '../../host/host.js';
import { portableInterfaces } from '../../host/portable.js';
import { attributes, readNumber, readSlowAttribute, type FactsOf } from '../parse/attributes.js';
import { readEach } from '../parse/read-each.js';
import { decimal, hexadecimal, times, verbatim } from '../parse/values.js';

const NET_FOLDER = '/sys/class/net';
const IFF_UP = 0x1;

const stateAttributes = attributes({
  address: ['address', verbatim],
  alias: ['ifalias', verbatim],
  carrierChanges: ['carrier_changes', decimal],
  flags: ['flags', hexadecimal],
  group: ['netdev_group', decimal],
  linkMode: ['link_mode', decimal],
  mtuBytes: ['mtu', decimal],
  operationalState: ['operstate', verbatim],
  transmitQueueLength: ['tx_queue_len', decimal],
});

/** These stay as they are until the state above changes or the device is replaced: carrier_changes is the sum of two. */
const dependentAttributes = attributes({
  addressAssignType: ['addr_assign_type', decimal],
  broadcast: ['broadcast', verbatim],
  carrierDownChanges: ['carrier_down_count', decimal],
  carrierUpChanges: ['carrier_up_count', decimal],
  deviceId: ['dev_id', hexadecimal],
  index: ['ifindex', decimal],
  linkIndex: ['iflink', decimal],
  nameAssignType: ['name_assign_type', decimal],
  protocolType: ['type', decimal],
});

const bytesPerSecond = times(1e6 / 8);

/** These wait for the kernel's network configuration lock, and the last two ask the driver. */
const linkAttributes = attributes({
  carrier: ['carrier', decimal],
  speedBytesPerSecond: ['speed', bytesPerSecond],
  duplex: ['duplex', verbatim],
});

type Link = FactsOf<typeof linkAttributes>;

export interface NetworkInterface {
  readonly name: string;
  readonly settings: FactsOf<typeof stateAttributes> & FactsOf<typeof dependentAttributes>;
  readonly isAdministrativelyUp: boolean | undefined;
  readonly dormant: number | undefined;
  /** Undefined while the interface is switched off. The speed is negative where the driver does not know it. */
  readonly link: Link | undefined;
}

function listInterfaceNames(host: Host): string[] {
  return host.list(NET_FOLDER).filter((name) => name !== 'bonding_masters');
}

export function interfaceFolder(name: string): string {
  return `${NET_FOLDER}/${name}`;
}

/** Reads nothing of the interfaces that `isWanted` rejects. One that vanishes meanwhile is left out. */
export async function readNetworkInterfaces(
  host: Host,
  isWanted: (name: string) => boolean,
): Promise<NetworkInterface[]> {
  if (host.platform !== 'linux') return standInInterfaces(host).filter(({ name }) => isWanted(name));
  const interfaces = await readEach(host, listInterfaceNames(host).filter(isWanted), (name) =>
    readInterface(host, name),
  );
  return interfaces.filter((found) => found !== undefined);
}

async function readInterface(host: Host, name: string): Promise<NetworkInterface | undefined> {
  const folder = interfaceFolder(name);
  const state = stateAttributes.read(host, folder);
  const version = Object.values(state).join('\n');
  const known = host.whileDevicesUnchanged(folder, version, () => {
    const settings = { ...state, ...dependentAttributes.read(host, folder) };
    return { settings, isVirtual: !host.exists(`${folder}/device`), link: undefined as Link | undefined };
  });
  const { settings } = known;
  if (settings.index === undefined && Object.values(settings).every((value) => value === undefined)) return undefined;
  const isAdministrativelyUp = settings.flags === undefined ? undefined : (settings.flags & IFF_UP) !== 0;
  // The kernel refuses the rest for an interface that is switched off.
  if (isAdministrativelyUp === false)
    return { name, settings, isAdministrativelyUp, dormant: undefined, link: undefined };
  const dormant = readNumber(host, `${folder}/dormant`);
  const link = await readLink(host, folder, known.link, known.isVirtual);
  known.link = link.carrier === undefined || host.isHung(`${folder}/speed`) ? undefined : link;
  return { name, settings, isAdministrativelyUp, dormant, link };
}

/**
 * Each of these reads costs a thread. Hardware drops its carrier to change speed or duplex, so while the carrier stays,
 * only a virtual interface can change, as a bond does when it loses a member.
 */
async function readLink(host: Host, folder: string, known: Link | undefined, isVirtual: boolean): Promise<Link> {
  if (known === undefined) return linkAttributes.readSlow(host, folder);
  if (!isVirtual || known.speedBytesPerSecond === undefined) return known;
  const speed = await readSlowAttribute(host, `${folder}/speed`, bytesPerSecond);
  return speed === known.speedBytesPerSecond ? known : linkAttributes.readSlow(host, folder);
}

/** Off Linux, where there are no attributes to read and Node.js knows only the address. */
function standInInterfaces(host: Host): NetworkInterface[] {
  return portableInterfaces().map(({ name, address }) => {
    const folder = interfaceFolder(name);
    const settings = { ...stateAttributes.read(host, folder), ...dependentAttributes.read(host, folder), address };
    return { name, settings, isAdministrativelyUp: true, dormant: undefined, link: undefined };
  });
}

/** One of the counters that /proc/net/dev leaves out or folds into others. */
export function readInterfaceStatistic(host: Host, name: string, statistic: string): number | undefined {
  return readNumber(host, `${interfaceFolder(name)}/statistics/${statistic}`);
}
