// The one cache that outlives a collection. It is for topology and inventory, never for counters or gauges.

/** The usual ages: for what hot-plugging changes, and for what only an upgrade or a technician does. */
export const TOPOLOGY_REFRESH_MILLIS = 60_000;
export const INVENTORY_REFRESH_MILLIS = 300_000;

export interface InventoryOptions {
  /** A minute by default. */
  readonly maxAgeMillis?: number;
  /**
   * A cheap text that changes when the facts do. By default it is the kernel's count of uevents, which rises whenever any
   * device or module comes, goes or changes. Give a narrower one for facts that are too dear to read that often.
   */
  readonly version?: string;
  /** Tells apart the facts of several devices. By default the function that reads them is the key. */
  readonly key?: string;
}

export interface InventoryEntry {
  readonly version: string | undefined;
  readonly expiresAtMillis: number;
  readonly facts: unknown;
  /** Something failed while it was read, so it serves this collection only. */
  isIncomplete: boolean;
}

export class InventoryCache extends Map<unknown, InventoryEntry> {
  dropStale(): void {
    const nowMillis = performance.now();
    this.forEach(({ expiresAtMillis, isIncomplete }, key) => {
      if (isIncomplete || nowMillis >= expiresAtMillis) this.delete(key);
    });
  }
}
