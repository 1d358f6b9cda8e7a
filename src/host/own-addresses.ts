import { networkInterfaces } from 'node:os';

export interface OwnAddress {
  readonly device: string;
  readonly prefixLength: number | undefined;
}

/** By address, those of the running interfaces in this process's network. None where a sandbox forbids netlink. */
export function ownAddresses(): ReadonlyMap<string, OwnAddress> {
  const owned = new Map<string, OwnAddress>();
  try {
    for (const [label, addresses = []] of Object.entries(networkInterfaces())) {
      // A label such as eth0:1 is an alias of its interface.
      const device = label.replace(/:.*/, '');
      for (const { address, cidr } of addresses) {
        owned.set(address, { device, prefixLength: cidr === null ? undefined : Number(cidr.split('/')[1]) });
      }
    }
  } catch {
    // The routing table then has to do.
  }
  return owned;
}
