import { amount, bitRate, commas, commasOrWords, keyword, loose, text } from '../codecs.js';
import { at, details, keyed, keyedList, required, shape, type ClassLayout } from '../layout.js';
import type { InterfaceFacts, NetworkFacts, SocketFacts } from '../model.js';

export const netif: ClassLayout = {
  head: 'name',
  keyed: 'prop',
  shape: shape<InterfaceFacts>({
    name: required(2, text),
    type: keyed('iftype', 'Interface type', keyword),
    state: keyed('state', 'State', keyword),
    address: keyed('hostaddr', 'Host address', text),
    netmask: keyed('netmask', 'Netmask', text),
    network: keyed('netaddr', 'Network address', text),
    broadcast: keyed('broadcast', 'Broadcast address', text),
    addresses: keyedList('cidr', 'Address and prefix', text),
    macAddress: keyed('macaddr', 'MAC address', text),
    factoryMacAddress: keyed('facmacaddr', 'Factory MAC address', text),
    mediaType: keyed('mediatype', 'Media type', keyword),
    members: keyed('members', 'Members', commas),
    downMembers: keyed('downmembers', 'Members that are down', commas),
    mtuBytes: keyed('mtu', 'MTU', loose(amount)),
    speedBitsPerSecond: keyed('speed', 'Speed', bitRate),
    duplex: keyed('duplex', 'Duplex', keyword),
    flags: keyedList('flag', 'Flag', text),
    details,
  }),
};

export const network: ClassLayout = {
  keyed: '',
  shape: shape<NetworkFacts>({
    gateway: keyed('defgwip', 'Default gateway', text),
    gatewayIpv6: keyed('defgwip6', 'IPv6 gateway', text),
    dnsDomain: keyed('dnsdomain', 'DNS domain', text),
    dnsServers: keyed('dnsserverips', 'DNS servers', commasOrWords),
    nisDomain: keyed('nisdomain', 'NIS domain', text),
    details,
  }),
};

export const socket: ClassLayout = {
  head: 'name',
  names: ['protocol', 'port'],
  shape: shape<SocketFacts>({
    protocol: required(2, text),
    address: at(3, text),
    port: at(4, amount),
    userId: at(5, amount),
    inode: at(6, amount),
    state: at(7, text),
    peerAddress: at(8, text),
    peerPort: at(9, amount),
  }),
};
