import { SocketAddress } from 'node:net';

/** Four or sixteen bytes in network order, in the usual short spelling. */
export function formatAddress(bytes: Buffer): string {
  if (bytes.length === 4) return bytes.join('.');
  return new SocketAddress({ family: 'ipv6', address: bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:') }).address;
}

export function ipv6FromHex(text: string): string | undefined {
  return /^[\da-f]{32}$/i.test(text) ? formatAddress(Buffer.from(text, 'hex')) : undefined;
}
