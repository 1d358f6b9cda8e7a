import { BcryptThread } from './bcrypt-thread.js';

const MIN_COST = 4;
/** Each step doubles the time, and this one takes about a minute. */
const MAX_COST = 20;

export const MAX_WAITING_CHECKS = 32;
/** So that one client with many wrong passwords does not take every place. */
export const MAX_WAITING_CHECKS_PER_CLIENT = 8;

export type Verdict = 'accepted' | 'refused' | 'busy';

const BCRYPT_DIGITS = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const LAST_SALT_DIGIT_AT = 28;

export function parsePasswordHash(given: string): string {
  const text = given.trim();
  if (!/^\$2[aby]\$\d\d\$[./A-Za-z\d]{53}$/.test(text)) {
    throw new Error('expected a bcrypt hash, such as `htpasswd -nB` makes');
  }
  if (costOf(text) < MIN_COST || costOf(text) > MAX_COST) {
    throw new Error(`expected a bcrypt cost from ${MIN_COST} to ${MAX_COST}`);
  }
  // Only two bits of this digit are salt. Go ignores the other four, and bcryptjs would compare them.
  const digit = BCRYPT_DIGITS.charAt(BCRYPT_DIGITS.indexOf(text.charAt(LAST_SALT_DIGIT_AT)) & 0b110000);
  return text.slice(0, LAST_SALT_DIGIT_AT) + digit + text.slice(LAST_SALT_DIGIT_AT + 1);
}

function costOf(hash: string): number {
  return Number(hash.slice(4, 6));
}

/**
 * The user's hash, then decoys, so that every refusal takes as long as the dearest hash and tells nothing of who exists.
 * The work doubles with each step of cost: c + c + (c + 1) + ... + (max - 1) takes as long as max.
 */
export function hashesToTry(users: ReadonlyMap<string, string>, user: string): string[] {
  const decoy = (cost: number): string => `$2b$${String(cost).padStart(2, '0')}$${'.'.repeat(53)}`;
  const maxCost = Math.max(...[...users.values()].map(costOf));
  const hash = users.get(user) ?? decoy(maxCost);
  return [hash, ...Array.from({ length: maxCost - costOf(hash) }, (_, step) => decoy(costOf(hash) + step))];
}

/** Checks basic auth (RFC 7617). A password that was right before is known at once, whatever else is waiting. */
export class Passwords {
  private readonly thread = new BcryptThread();
  /** By user name. Both maps hold salted digests of the credentials and the hash, never a password. */
  private readonly accepted = new Map<string, string>();
  private readonly waiting = new Map<string, { readonly client: string; readonly verdict: Promise<Verdict> }>();
  private salt: Buffer | undefined;

  /** `client` is the address that the request came from. */
  async check(users: ReadonlyMap<string, string>, authorization: string | undefined, client: string): Promise<Verdict> {
    const [, encoded = ''] = /^basic +([\w+/=]+)$/i.exec(authorization ?? '') ?? [];
    const [, user, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
    if (user === undefined || password === undefined) return 'refused';
    const digest = this.digest(JSON.stringify([user, password, users.get(user)]));
    if (this.accepted.get(user) === digest) return 'accepted';
    const same = this.waiting.get(digest);
    if (same !== undefined) return same.verdict;
    if (!this.hasRoomFor(client)) return 'busy';

    const verdict = this.thread
      .findMatch(password, hashesToTry(users, user))
      .then((index): Verdict => {
        if (index !== 0 || !users.has(user)) return 'refused';
        this.accepted.set(user, digest);
        return 'accepted';
      })
      .finally(() => this.waiting.delete(digest));
    this.waiting.set(digest, { client, verdict });
    return verdict;
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  private hasRoomFor(client: string): boolean {
    const own = [...this.waiting.values()].filter((check) => check.client === client);
    return this.waiting.size < MAX_WAITING_CHECKS && own.length < MAX_WAITING_CHECKS_PER_CLIENT;
  }

  private digest(text: string): string {
    const crypto = process.getBuiltinModule('node:crypto');
    this.salt ??= crypto.randomBytes(32);
    return crypto.createHmac('sha256', this.salt).update(text).digest('base64');
  }
}
