import { statfsSync } from 'node:fs';
import { KeptFile, type DescriptorBudget, type FilesystemKind } from './kept-file.js';
import { ownMounts, type OwnMounts } from './own-mounts.js';
import { isWithin, locate, type Roots } from './roots.js';
import { liesUnder, type ServedPaths } from './served-paths.js';
import { minFullReadBytes } from './short-reads.js';
import type { MountPointState } from './statfs.js';

const PROC_SUPER_MAGIC = 0x9fa0;
const SYSFS_MAGIC = 0x62656572;

/** More than one, so that two scrape jobs that ask for different collectors do not evict each other's files. */
const MAX_IDLE_COLLECTIONS = 3;

/** Some changes come with no event, such as a mount on the host that does not reach this container. */
const MAX_EPOCH_MILLIS = 60_000;

/** The kernel counts here every device or module that comes, goes or is renamed. */
const DEVICE_EVENT_COUNT = '/sys/kernel/uevent_seqnum';

/** What is known about one path of the host. */
export interface FileEntry extends MountPointState {
  readonly file: KeptFile;
  usedInCollection: number;
  readInCollection: number;
  text: string | undefined;
  /** Missing, and only a new device or module can bring it. */
  staysMissing: boolean;
  /** The last clean parse, reused for as long as the text stays the same. */
  parsed: { readonly text: string; readonly parser: unknown; readonly facts: unknown } | undefined;
  /** Facts about a folder, and the state of the host that they hold for. */
  remembered: { readonly version: string; readonly facts: unknown } | undefined;
}

/** The files that collections read, by host path. Those that fall out of use are closed and forgotten. */
export class FileTable {
  /** Counts up when a device or mount comes or goes, and each minute. Nothing that was remembered holds beyond that. */
  epoch = 0;
  private readonly entries = new Map<string, FileEntry>();
  private readonly budget: DescriptorBudget;
  private readonly procKind: FilesystemKind;
  private readonly sysKind: FilesystemKind;
  private epochStartMillis = performance.now();
  private deviceEventCount: string | undefined;
  private mounts: OwnMounts | undefined;

  constructor(
    private readonly roots: Roots,
    private readonly served: ServedPaths,
    maxKeptDescriptors: number,
  ) {
    this.budget = { remaining: maxKeptDescriptors };
    this.procKind = filesystemMagic(roots.procfs) === PROC_SUPER_MAGIC ? 'procfs' : 'ordinary';
    this.sysKind = filesystemMagic(roots.sysfs) === SYSFS_MAGIC ? 'sysfs' : 'ordinary';
  }

  entry(path: string, collection: number): FileEntry {
    const entry = this.entries.get(path) ?? this.addEntry(path);
    entry.usedInCollection = collection;
    return entry;
  }

  /** Where this is true, `remembered` and `staysMissing` are cleared whenever a device or mount comes or goes. */
  get seesDeviceEvents(): boolean {
    return this.deviceEventCount !== undefined;
  }

  /** False where sysfs is a copy, or a daemon or a server stands in for some part of it. */
  get isSysfsDirect(): boolean {
    return this.sysKind === 'sysfs' && !this.served.mountPoints.some((point) => isWithin(point, this.roots.sysfs));
  }

  /** Call it as a collection begins. */
  sweep(collection: number): void {
    const eventCount = this.readDeviceEventCount(collection);
    const mounts = ownMounts();
    const isOld = performance.now() - this.epochStartMillis >= MAX_EPOCH_MILLIS;
    // A descriptor stays with a device that is renamed, with a file that something is mounted over, and with
    // the namespaces that PID 1 had when it was opened.
    const mayBeRenamed = eventCount !== this.deviceEventCount || (eventCount === undefined && isOld);
    const mayBeCovered = mounts !== this.mounts;
    const isNewEpoch = isOld || mayBeRenamed || mayBeCovered;
    this.deviceEventCount = eventCount;
    this.mounts = mounts;
    if (isNewEpoch) {
      this.epoch++;
      this.epochStartMillis = performance.now();
    }
    this.entries.forEach((entry, path) => {
      const isIdle = collection - entry.usedInCollection > MAX_IDLE_COLLECTIONS;
      if ((isIdle || (mayBeCovered && entry.file.kind !== this.kindOf(path))) && entry.file.release()) {
        this.entries.delete(path);
      } else if (isNewEpoch) {
        entry.remembered = undefined;
        entry.staysMissing = false;
        const mayHaveMoved = isWithin(path, '/sys') ? mayBeRenamed : isWithin(path, '/proc/1');
        if (mayBeCovered || mayHaveMoved) entry.file.release();
      }
    });
  }

  private addEntry(path: string): FileEntry {
    const entry = {
      file: new KeptFile(() => this.served.locate(path), this.kindOf(path), this.budget, minFullReadBytes(path)),
      usedInCollection: 0,
      readInCollection: -1,
      text: undefined,
      staysMissing: false,
      parsed: undefined,
      remembered: undefined,
      cannotBlockUnder: undefined,
    };
    this.entries.set(path, entry);
    return entry;
  }

  private readDeviceEventCount(collection: number): string | undefined {
    try {
      return this.entry(DEVICE_EVENT_COUNT, collection).file.read();
    } catch {
      return undefined;
    }
  }

  private kindOf(path: string): FilesystemKind {
    if (!isWithin(path, '/proc') && !isWithin(path, '/sys')) return 'ordinary';
    // Closing a kept descriptor would wait for the daemon too.
    if (liesUnder(this.served.mountPoints, locate(this.roots, path))) return 'ordinary';
    // Files of cgroups are tables, as those of procfs are.
    if (isWithin(path, '/sys/fs/cgroup')) return this.sysKind === 'sysfs' ? 'procfs' : 'ordinary';
    if (isWithin(path, '/sys')) return this.sysKind;
    return this.procKind === 'procfs' && isWithin(path, '/proc/sys') ? 'sysctl' : this.procKind;
  }

  close(): void {
    for (const { file } of this.entries.values()) file.release();
    this.entries.clear();
    // A read that is still in a thread must close its descriptor when it returns.
    this.budget.remaining = -Infinity;
  }
}

function filesystemMagic(path: string): number | undefined {
  try {
    return statfsSync(path).type;
  } catch {
    return undefined;
  }
}
