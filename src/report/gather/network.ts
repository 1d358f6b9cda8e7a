import { groupBy } from '../../facts/group-by.js';
import type { AddressFamily } from '../../facts/network.js';
import type { Host } from '../../host/host.js';
import { readBonds } from '../../linux/net/bonding.js';
import { readInterfaceAddresses } from '../../linux/net/interface-addresses.js';
import { interfaceFolder, readNetworkInterfaces } from '../../linux/net/net-class.js';
import { readResolver } from '../../linux/net/resolver.js';
import { readDefaultGateways } from '../../linux/net/routes.js';
import { readUname } from '../../linux/system/uname.js';
import type { InterfaceFacts, NetworkFacts } from '../model.js';

/** By bit, as in netdevice(7). */
const FLAG_NAMES =
  'UP BROADCAST DEBUG LOOPBACK POINTOPOINT NOTRAILERS RUNNING NOARP PROMISC ALLMULTI MASTER SLAVE MULTICAST'.split(' ');

/** By ARPHRD_ number. */
const MEDIA_TYPES: Readonly<Record<number, string>> = { 1: 'ethernet', 32: 'infiniband', 772: 'loopback' };
const NET_ADDR_PERM = 0;

export async function lastingAddresses(host: Host): Promise<string[]> {
  return (await host.shared(readInterfaceAddresses))
    .filter(
      ({ device, scope, isTemporary }) => device !== undefined && scope !== 'host' && scope !== 'link' && !isTemporary,
    )
    .map(({ address }) => address);
}

export async function gatherInterfaces(host: Host): Promise<InterfaceFacts[]> {
  const addressesByDevice = groupBy(await host.shared(readInterfaceAddresses), ({ device }) => device);
  const bonds = new Map((await readBonds(host)).map((bond) => [bond.name, bond]));
  return (await readNetworkInterfaces(host, () => true)).map(({ name, state, settings, mode }) => {
    const addresses = addressesByDevice.get(name);
    const first = addresses?.find(({ family }) => family === 'ipv4');
    const macAddress = /[^0:]/.test(state.address ?? '') ? state.address : undefined;
    const speed = mode?.speedBytesPerSecond ?? 0;
    return {
      name,
      type: host.exists(`${interfaceFolder(name)}/device`) ? 'physical' : 'virtual',
      state: state.operationalState,
      address: first?.address,
      netmask: first?.prefixLength === undefined ? undefined : netmask(first.prefixLength),
      addresses: addresses?.map(({ address, prefixLength }) =>
        prefixLength === undefined ? address : `${address}/${prefixLength}`,
      ),
      network: first?.prefixLength === undefined ? undefined : networkOf(first.address, first.prefixLength),
      broadcast: first?.broadcast,
      macAddress,
      factoryMacAddress: settings.addressAssignType === NET_ADDR_PERM ? macAddress : undefined,
      mediaType: MEDIA_TYPES[state.protocolType ?? 0],
      members: bonds.get(name)?.members,
      downMembers: bonds.get(name)?.downMembers,
      mtuBytes: state.mtuBytes,
      speedBitsPerSecond: speed > 0 ? speed * 8 : undefined,
      duplex: mode?.duplex === 'unknown' ? undefined : mode?.duplex,
      flags: FLAG_NAMES.filter((_, bit) => ((settings.flags ?? 0) >> bit) & 1),
    };
  });
}

function netmask(prefixLength: number): string {
  return [0, 8, 16, 24].map((bit) => 256 - 2 ** (8 - Math.min(8, Math.max(0, prefixLength - bit)))).join('.');
}

function networkOf(address: string, prefixLength: number): string {
  const mask = netmask(prefixLength).split('.');
  return address
    .split('.')
    .map((byte, index) => Number(byte) & Number(mask[index]))
    .join('.');
}

export async function gatherNetwork(host: Host): Promise<NetworkFacts> {
  const gateways = await readDefaultGateways(host);
  const gateway = (wanted: AddressFamily): string | undefined =>
    gateways.find(({ family }) => family === wanted)?.address;
  const { domain, servers } = readResolver(host);
  const { domainname } = readUname(host);
  return {
    gateway: gateway('ipv4'),
    gatewayIpv6: gateway('ipv6'),
    dnsDomain: domain,
    dnsServers: servers,
    nisDomain: domainname === '(none)' ? undefined : domainname,
  };
}
