// /sys/class/net
import type { Host } from '../host/host.js';
import { portableInterfaces } from '../host/portable.js';
import { attributes, readNumber, type FactsOf } from './attributes.js';
import { decimal, hexadecimal, times, verbatim } from './values.js';

const NET_FOLDER = '/sys/class/net';
const IFF_UP = 0x1;

const interfaceAttributes = attributes({
  address: ['address', verbatim],
  addressAssignType: ['addr_assign_type', decimal],
  alias: ['ifalias', verbatim],
  broadcast: ['broadcast', verbatim],
  carrierChanges: ['carrier_changes', decimal],
  carrierDownChanges: ['carrier_down_count', decimal],
  carrierUpChanges: ['carrier_up_count', decimal],
  deviceId: ['dev_id', hexadecimal],
  flags: ['flags', hexadecimal],
  group: ['netdev_group', decimal],
  index: ['ifindex', decimal],
  linkIndex: ['iflink', decimal],
  linkMode: ['link_mode', decimal],
  mtuBytes: ['mtu', decimal],
  nameAssignType: ['name_assign_type', decimal],
  operationalState: ['operstate', verbatim],
  protocolType: ['type', decimal],
  transmitQueueLength: ['tx_queue_len', decimal],
});

/** These wait for the kernel's network configuration lock, and the last two ask the driver. */
const linkAttributes = attributes({
  carrier: ['carrier', decimal],
  speedBytesPerSecond: ['speed', times(1e6 / 8)],
  duplex: ['duplex', verbatim],
});

export interface NetworkInterface {
  readonly name: string;
  readonly settings: FactsOf<typeof interfaceAttributes>;
  readonly isAdministrativelyUp: boolean | undefined;
  readonly dormant: number | undefined;
  /** Undefined while the interface is switched off. The speed is negative where the driver does not know it. */
  readonly link: FactsOf<typeof linkAttributes> | undefined;
}

export function listInterfaceNames(host: Host): string[] {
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
  const reads: Promise<NetworkInterface | undefined>[] = [];
  for (const name of listInterfaceNames(host).filter(isWanted)) {
    reads.push(readInterface(host, name));
    await host.pause();
  }
  return (await Promise.all(reads)).filter((found) => found !== undefined);
}

async function readInterface(host: Host, name: string): Promise<NetworkInterface | undefined> {
  const folder = interfaceFolder(name);
  const settings = interfaceAttributes.read(host, folder);
  if (settings.index === undefined && Object.values(settings).every((value) => value === undefined)) return undefined;
  const isAdministrativelyUp = settings.flags === undefined ? undefined : (settings.flags & IFF_UP) !== 0;
  // The kernel refuses the rest for an interface that is switched off.
  if (isAdministrativelyUp === false)
    return { name, settings, isAdministrativelyUp, dormant: undefined, link: undefined };
  const dormant = readNumber(host, `${folder}/dormant`);
  return { name, settings, isAdministrativelyUp, dormant, link: await linkAttributes.readSlow(host, folder) };
}

/** Off Linux, where there are no attributes to read and Node.js knows only the address. */
function standInInterfaces(host: Host): NetworkInterface[] {
  return portableInterfaces().map(({ name, address }) => {
    const settings = { ...interfaceAttributes.read(host, interfaceFolder(name)), address };
    return { name, settings, isAdministrativelyUp: true, dormant: undefined, link: undefined };
  });
}

/** One of the counters that /proc/net/dev leaves out or folds into others. */
export function readInterfaceStatistic(host: Host, name: string, statistic: string): number | undefined {
  return readNumber(host, `${interfaceFolder(name)}/statistics/${statistic}`);
}
