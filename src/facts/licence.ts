/** One grant of seats. It never holds the key or the signature. */
export interface Licence {
  readonly feature: string;
  /** The vendor's daemon. */
  readonly vendor?: string;
  readonly version?: string;
  /** Infinity where they are not counted. */
  readonly seats?: number;
  /** Tied to one machine, rather than floating. */
  readonly isNodeLocked?: boolean;
  readonly issuer?: string;
  readonly hostId?: string;
  readonly serial?: string;
  /** In Unix time. */
  readonly issuedAtSeconds?: number;
  readonly startsAtSeconds?: number;
  /** The end of its last day, in UTC. Infinity for a permanent licence. */
  readonly expiresAtSeconds?: number;
}
