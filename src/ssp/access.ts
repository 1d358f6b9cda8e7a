import { createHash, timingSafeEqual } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { BlockList, isIP, isIPv6 } from 'node:net';
import { describeError } from '../host/errors.js';
import type { Logger } from '../log/logger.js';
import type { ServerConfig } from './server-config.js';

const NAME_REFRESH_MILLIS = 60_000;
export const MAX_FAILURES_PER_ADDRESS = 10;
export const LOCKOUT_MILLIS = 600_000;
const MAX_REMEMBERED_ADDRESSES = 4096;

/** Who gets in: by address, or by password. */
export class Access {
  private readonly networks = new BlockList();
  private readonly names: string[] = [];
  private resolved: { readonly addresses: Promise<BlockList>; atMillis: number } | undefined;

  constructor(
    private readonly config: Pick<ServerConfig, 'allowed' | 'passwords'>,
    private readonly logger: Logger,
    /** In the order of their last failure. */
    private readonly failures = new Map<string, { readonly count: number; readonly atMillis: number }>(),
  ) {
    for (const entry of config.allowed) {
      const [address = '', prefix] = entry.split('/');
      if (isIP(address) === 0) this.names.push(entry);
      else if (prefix === undefined) this.networks.addAddress(address, familyOf(address));
      else this.networks.addSubnet(address, Number(prefix), familyOf(address));
    }
  }

  /** Other rules, with the same record of failed logins. */
  under(config: Access['config']): Access {
    return new Access(config, this.logger, this.failures);
  }

  get hasLogins(): boolean {
    return this.config.passwords.size > 0;
  }

  /** Names are looked up forwards only: whoever owns an address chooses its reverse name. */
  async allows(address: string): Promise<boolean> {
    const family = familyOf(address);
    return this.networks.check(address, family) || (await this.namedAddresses()).check(address, family);
  }

  isLockedOut(address: string): boolean {
    return this.recentFailures(address) >= MAX_FAILURES_PER_ADDRESS;
  }

  logIn(address: string, username: string, password: string): boolean {
    if (this.isLockedOut(address)) return false;
    const expected = this.config.passwords.get(username);
    if (timingSafeEqual(digest(password), digest(expected ?? '')) && expected !== undefined) return true;
    const count = this.recentFailures(address) + 1;
    this.failures.delete(address);
    this.failures.set(address, { count, atMillis: performance.now() });
    const [oldest = ''] = this.failures.keys();
    if (this.failures.size > MAX_REMEMBERED_ADDRESSES) this.failures.delete(oldest);
    return false;
  }

  private recentFailures(address: string): number {
    const failure = this.failures.get(address);
    return failure !== undefined && performance.now() - failure.atMillis < LOCKOUT_MILLIS ? failure.count : 0;
  }

  private namedAddresses(): Promise<BlockList> {
    if (this.resolved === undefined || performance.now() - this.resolved.atMillis > NAME_REFRESH_MILLIS) {
      // It starts to age when it ends, so a slow resolver is never asked twice at once.
      const resolved = {
        atMillis: Infinity,
        addresses: this.resolveNames().finally(() => (resolved.atMillis = performance.now())),
      };
      this.resolved = resolved;
    }
    return this.resolved.addresses;
  }

  private async resolveNames(): Promise<BlockList> {
    const addresses = new BlockList();
    const resolve = async (name: string): Promise<void> => {
      try {
        for (const { address } of await lookup(name, { all: true })) addresses.addAddress(address, familyOf(address));
      } catch (error) {
        this.logger.warn('cannot look up a host in Allow', { host: name, problem: describeError(error) });
      }
    };
    await Promise.all(this.names.map(resolve));
    return addresses;
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIPv6(address) ? 'ipv6' : 'ipv4';
}

/** Equal lengths, so that the comparison's time tells nothing. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
