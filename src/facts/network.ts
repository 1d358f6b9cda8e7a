export type AddressFamily = 'ipv4' | 'ipv6';

/** From `readInterfaceAddresses(host)` in linux/net/interface-addresses.ts. */
export interface InterfaceAddress {
  /** The interface, where it is known. */
  readonly device?: string;
  readonly family: AddressFamily;
  readonly address: string;
  readonly prefixLength?: number;
  readonly broadcast?: string;
  /** global, site, link or host. */
  readonly scope?: string;
  /** An IPv6 privacy address, which is replaced about daily. */
  readonly isTemporary?: boolean;
}

/** From `readDefaultGateways(host)` in linux/net/routes.ts, the preferred one of each family first. */
export interface Gateway {
  readonly family: AddressFamily;
  /** Left out on a point-to-point link. */
  readonly address?: string;
  readonly device?: string;
}

/** From `readResolver(host)` in linux/net/resolver.ts. */
export interface Resolver {
  /** The first of the search list. */
  readonly domain?: string;
  readonly servers: readonly string[];
}
