import { statfsSync } from 'node:fs';
import { KeptFile, type DescriptorBudget, type FilesystemKind } from './kept-file.js';
import { isWithin, locate, type Roots } from './roots.js';

const PROC_SUPER_MAGIC = 0x9fa0;
const SYSFS_MAGIC = 0x62656572;

/** More than one, so that two scrape jobs that ask for different collectors do not evict each other's files. */
const MAX_IDLE_COLLECTIONS = 3;

/** A descriptor follows a renamed device and misses a later mount over its path. Reopening bounds both. */
const REOPEN_MILLIS = 60_000;

/** What is known about one path of the host. */
export interface FileEntry {
  readonly file: KeptFile;
  usedInCollection: number;
  readInCollection: number;
  text: string | undefined;
  /** For a file that only a new device or module can bring: the kernel's count of those when it was last missing. */
  missingAtEventCount: string | undefined;
  /** The last clean parse, reused for as long as the text stays the same. */
  parsed: { readonly text: string; readonly parser: unknown; readonly facts: unknown } | undefined;
  /** Facts about a folder, and the state of the host that they hold for. */
  remembered: { readonly version: string; readonly facts: unknown } | undefined;
}

/** The files that collections read, by host path. Those that fall out of use are closed and forgotten. */
export class FileTable {
  private readonly entries = new Map<string, FileEntry>();
  private readonly budget: DescriptorBudget;
  private readonly procKind: FilesystemKind;
  private readonly sysKind: FilesystemKind;
  private reopenedAtMillis = performance.now();

  constructor(
    private readonly roots: Roots,
    maxKeptDescriptors: number,
  ) {
    this.budget = { remaining: maxKeptDescriptors };
    this.procKind = filesystemMagic(roots.procfs) === PROC_SUPER_MAGIC ? 'procfs' : 'ordinary';
    this.sysKind = filesystemMagic(roots.sysfs) === SYSFS_MAGIC ? 'sysfs' : 'ordinary';
  }

  entry(path: string, collection: number): FileEntry {
    let entry = this.entries.get(path);
    if (entry === undefined) {
      const kind = this.kindOf(path);
      // Outside procfs and sysfs, the links on the way to a file can change.
      const file = new KeptFile(
        kind === 'ordinary' ? () => locate(this.roots, path) : locate(this.roots, path),
        kind,
        this.budget,
      );
      entry = {
        file,
        usedInCollection: collection,
        readInCollection: -1,
        text: undefined,
        missingAtEventCount: undefined,
        parsed: undefined,
        remembered: undefined,
      };
      this.entries.set(path, entry);
    }
    entry.usedInCollection = collection;
    return entry;
  }

  sweep(collection: number): void {
    const isReopenDue = performance.now() - this.reopenedAtMillis >= REOPEN_MILLIS;
    if (isReopenDue) this.reopenedAtMillis = performance.now();
    this.entries.forEach((entry, path) => {
      const isIdle = collection - entry.usedInCollection > MAX_IDLE_COLLECTIONS;
      if (isReopenDue) entry.remembered = entry.missingAtEventCount = undefined;
      if ((isIdle || isReopenDue) && entry.file.release() && isIdle) this.entries.delete(path);
    });
  }

  private kindOf(path: string): FilesystemKind {
    if (isWithin(path, '/sys')) return this.sysKind;
    if (!isWithin(path, '/proc')) return 'ordinary';
    return this.procKind === 'procfs' && isWithin(path, '/proc/sys') ? 'sysctl' : this.procKind;
  }

  close(): void {
    this.sweep(Infinity);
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
