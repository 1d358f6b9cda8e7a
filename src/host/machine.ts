import { resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BlockingCalls, shareOfThreads } from './blocking-calls.js';
import { FileTable } from './file-table.js';
import type { Inputs } from './inputs.js';
import { ownLimit } from './own-process.js';
import { DEFAULT_ROOTS, type Roots } from './roots.js';
import { ServedPaths } from './served-paths.js';

const MAX_KEPT_DESCRIPTORS = 2048;

/** How long a collection may hold the event loop before requests get a turn. */
const SLICE_MILLIS = 25;

export interface MachineOptions extends Partial<Roots> {
  readonly maxKeptDescriptors?: number;
  readonly platform?: NodeJS.Platform;
}

/** What all readers of one host share. They read it through a `Host` each. */
export class Machine {
  readonly roots: Roots;
  readonly platform: NodeJS.Platform;
  readonly served: ServedPaths;
  readonly files: FileTable;
  readonly blockingCalls = new BlockingCalls(shareOfThreads(1 / 3));
  /** For network and FUSE mounts. */
  readonly remoteCalls = new BlockingCalls(shareOfThreads(1 / 2));
  /** Results that hold for the current collection, by the function that read them. */
  readonly sharedFacts = new Map<unknown, { readonly facts: unknown; readonly inputs: Inputs }>();
  /** Results that hold for a refresh interval. */
  readonly slowFacts = new Map<unknown, { facts: unknown; version: string | undefined; readAtMillis: number }>();
  /** Counts up from 0. Within one collection, a file is read once. */
  collection = 0;
  private sliceStartMillis = performance.now();
  private turn: Promise<void> | undefined;

  constructor(options: MachineOptions = {}) {
    const root = (name: keyof Roots): string => {
      const given = options[name] ?? DEFAULT_ROOTS[name];
      return given === DEFAULT_ROOTS[name] ? given : resolve(given);
    };
    this.roots = { rootfs: root('rootfs'), procfs: root('procfs'), sysfs: root('sysfs'), udevData: root('udevData') };
    this.platform = options.platform ?? process.platform;
    // Three quarters of the limit stay free for connections and for files that are read once.
    const affordable = Math.min(MAX_KEPT_DESCRIPTORS, Math.floor((ownLimit('Max open files') ?? 1024) / 4));
    this.served = new ServedPaths(this.roots, this.remoteCalls);
    this.files = new FileTable(this.roots, this.served, options.maxKeptDescriptors ?? affordable);
  }

  /** From here on, every file is read afresh. */
  beginCollection(): void {
    this.collection++;
    this.sharedFacts.clear();
    this.files.sweep(this.collection);
    this.sliceStartMillis = performance.now();
  }

  /** Await this inside long loops. It gives the event loop a turn when the current slice of time is used up. */
  pause(nowMillis = performance.now()): Promise<void> | undefined {
    if (nowMillis - this.sliceStartMillis < SLICE_MILLIS) return undefined;
    // All who wait share the next slice. With one each, twenty collectors would hold the loop for twenty.
    return (this.turn ??= nextTurn().then(() => {
      this.turn = undefined;
      this.sliceStartMillis = performance.now();
    }));
  }

  close(): void {
    this.files.close();
    this.sharedFacts.clear();
    this.slowFacts.clear();
  }
}
