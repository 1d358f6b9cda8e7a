import { isIP } from 'node:net';
import type { InterfaceAddress } from '../facts/network.js';
import type { Report } from './model.js';

/** SysInfo gives an address with its interface, or in older editions with its device. */
export function addressesOf({ netif = [], device = [] }: Report): InterfaceAddress[] {
  const withMask = ({ address, netmask }: { address?: string; netmask?: string }): string[] =>
    address === undefined ? [] : [`${address}/${prefixLength(netmask) ?? ''}`];
  const named = new Set(netif.map(({ name }) => name));
  const spelled = [
    ...netif.map((each) => [each.name, each.addresses ?? withMask(each)] as const),
    ...device
      .filter(({ name }) => !named.has(name))
      .map((each) => [each.name, each.addresses?.flatMap(withMask)] as const),
  ];
  return spelled.flatMap(([name, texts = []]) =>
    texts.flatMap((text): InterfaceAddress[] => {
      const [address = '', prefix = ''] = text.split('/');
      if (isIP(address) === 0) return [];
      const scope = /^(127\.|::1$)/.test(address)
        ? 'host'
        : /^(169\.254\.|fe[89ab].:)/i.test(address)
          ? 'link'
          : undefined;
      const family = isIP(address) === 6 ? 'ipv6' : 'ipv4';
      return [
        { device: name, family, address, scope, prefixLength: /^\d+$/.test(prefix) ? Number(prefix) : undefined },
      ];
    }),
  );
}

/** From `255.255.255.0`, or from `ffffff00` as Solaris and HP-UX print it. */
function prefixLength(netmask = ''): number | undefined {
  const hex = /^(?:0x)?([\da-f]{8})$/i.exec(netmask)?.[1];
  const dotted = isIP(netmask) === 4 ? netmask.split('.').reduce((mask, part) => mask * 256 + Number(part), 0) : NaN;
  const bits = 32 - Math.log2(2 ** 32 - (hex === undefined ? dotted : parseInt(hex, 16)));
  return Number.isInteger(bits) ? bits : undefined;
}
