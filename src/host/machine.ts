import { existsSync, statfsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BlockingCalls, shareOfThreads } from './blocking-calls.js';
import { FuseGuard } from './fuse-guard.js';
import { InventoryCache } from './inventory.js';
import { refreshOwnMounts } from './own-mounts.js';
import { DEFAULT_ROOTS, type Roots } from './roots.js';

const PROC_SUPER_MAGIC = 0x9fa0;
const SYSFS_MAGIC = 0x62656572;

/** How long a collection may hold the event loop before requests get a turn. */
const SLICE_MILLIS = 25;

interface ParsedFile {
  readonly parser: unknown;
  readonly facts: unknown;
  readonly problems: readonly string[];
  readonly isAbsent: boolean;
}

export interface MachineOptions extends Partial<Roots> {
  readonly platform?: NodeJS.Platform;
}

/** What all readers of one host share. They read it through a `Host` each. */
export class Machine {
  readonly roots: Roots;
  readonly platform: NodeJS.Platform;
  /** procfs and sysfs are the running kernel's, and no copies. */
  readonly isLive: boolean;
  readonly guard: FuseGuard;
  readonly blockingCalls = new BlockingCalls(shareOfThreads(1 / 3));
  /** For network and FUSE mounts. */
  readonly remoteCalls = new BlockingCalls(shareOfThreads(1 / 2));
  /** Results that hold for the current collection. */
  readonly sharedFacts = new Map<unknown, unknown>();
  parsedFiles = new Map<string, ParsedFile>();
  lastParsedFiles = this.parsedFiles;
  readonly inventory = new InventoryCache();
  private sliceStartMillis = performance.now();
  private turn: Promise<void> | undefined;

  constructor(options: MachineOptions = {}) {
    const root = (name: keyof Roots): string => {
      const given = options[name] ?? DEFAULT_ROOTS[name];
      return given === DEFAULT_ROOTS[name] ? given : resolve(given);
    };
    const hostUdevData = join(root('rootfs'), DEFAULT_ROOTS.udevData);
    const udevData = options.udevData === undefined && existsSync(hostUdevData) ? hostUdevData : root('udevData');
    this.roots = { rootfs: root('rootfs'), procfs: root('procfs'), sysfs: root('sysfs'), udevData };
    this.platform = options.platform ?? process.platform;
    this.isLive = hasMagic(this.roots.procfs, PROC_SUPER_MAGIC) && hasMagic(this.roots.sysfs, SYSFS_MAGIC);
    this.guard = new FuseGuard(this.roots, this.remoteCalls);
    refreshOwnMounts();
  }

  /** From here on, everything but inventory is read afresh. */
  beginCollection(deadlineMillis = Infinity): Promise<void> {
    refreshOwnMounts();
    this.sharedFacts.clear();
    [this.lastParsedFiles, this.parsedFiles] = [this.parsedFiles, new Map<string, ParsedFile>()];
    this.inventory.dropStale();
    this.sliceStartMillis = performance.now();
    return this.guard.check(deadlineMillis);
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
}

function hasMagic(path: string, magic: number): boolean {
  try {
    return statfsSync(path).type === magic;
  } catch {
    return false;
  }
}
