import { amount, bitRate, keyword, loose, text, words } from '../codecs.js';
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
    addresses: keyedList('cidr', 'Address and prefix', text),
    macAddress: keyed('macaddr', 'MAC address', text),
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
    dnsServers: keyed('dnsserverips', 'DNS servers', words),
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
  }),
};
