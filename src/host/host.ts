import { closeSync, existsSync, openSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { bytesToText } from '../text/bytes.js';
import { readBlocks, readerOf } from './blocks.js';
import { comesWithModule, isFolderOfDevices } from './device-paths.js';
import { describeError, meansAbsent } from './errors.js';
import { FactKeeper } from './fact-keeper.js';
import type { Machine } from './machine.js';
import { listNames, MAX_HOST_FILE_BYTES, READ_FLAGS, readBytes, readText, withOpenFile } from './read.js';
import { readStartInThread } from './read-in-thread.js';
import { isRemoteFilesystem, ownMounts } from './own-mounts.js';
import { isWithin, nativePath, type NativePath } from './roots.js';
import { minFullReadBytes } from './short-reads.js';
import { measureAtOnce, measureFilesystem, type FilesystemUsage } from './statfs.js';

/** Reports something broken in the text that is being parsed. Parsing goes on. */
export type Fault = (problem: string) => void;
export type Parser<Facts> = (text: string, fault: Fault) => Facts;

/** `source` is what was being read, usually a path. */
export type FaultListener = (source: string, problem: string) => void;

const SLOW_READ_TIMEOUT_MILLIS = 2000;
const MAX_LINE_BYTES = 32 * 1024;

/**
 * One reader's view of the machine. Paths are spelled as on the host (`/proc/stat`), wherever its filesystems are
 * mounted here. No read throws: what is absent or forbidden is quietly undefined, and what is broken is also reported
 * to `fault`.
 */
export class Host extends FactKeeper {
  /** When waiting for a blocked call ends, on the monotonic clock. */
  deadlineMillis = Infinity;

  constructor(
    machine: Machine,
    readonly fault: FaultListener,
  ) {
    super(machine);
  }

  get platform(): NodeJS.Platform {
    return this.machine.platform;
  }

  /** Where the host's root is mounted here. */
  get rootfs(): string {
    return this.machine.roots.rootfs;
  }

  /** Where the host's sysfs is mounted here. */
  get sysfs(): string {
    return this.machine.roots.sysfs;
  }

  /** Only where this is true does it follow from a driver's code that reading its files cannot hang. */
  get isSysfsDirect(): boolean {
    return this.machine.files.isSysfsDirect;
  }

  /** A file that every collection reads. It is read once per collection, through a kept descriptor. */
  read(path: string): string | undefined {
    const { collection, files } = this.machine;
    const entry = files.entry(path, collection);
    if (entry.readInCollection !== collection && !entry.staysMissing) {
      try {
        entry.text = entry.file.read();
        entry.readInCollection = collection;
      } catch (error) {
        entry.text = undefined;
        this.report(path, error);
      }
      entry.staysMissing = entry.file.isMissing && files.seesDeviceEvents && comesWithModule(path);
    }
    if (entry.staysMissing) this.inputs?.addDeviceCheck(() => this.read(path) === undefined);
    else this.inputs?.addFile(path, entry.text);
    return entry.text;
  }

  /** `read`, then `parser` unless the text is unchanged. The facts are shared: do not modify them. */
  parse<Facts>(path: string, parser: Parser<Facts>): Facts | undefined {
    const text = this.read(path);
    if (text === undefined) return undefined;
    const entry = this.machine.files.entry(path, this.machine.collection);
    if (entry.parsed?.parser === parser && entry.parsed.text === text) return entry.parsed.facts as Facts;
    let faults = 0;
    const facts = parser(text, (problem) => {
      faults++;
      this.fault(path, problem);
    });
    entry.parsed = faults === 0 ? { text, parser, facts } : undefined;
    return facts;
  }

  /** A file whose driver may talk to hardware or wait for a lock. It is read off the event loop, with a time-out. */
  async readSlow(path: string): Promise<string | undefined> {
    const { blockingCalls, collection, files } = this.machine;
    const { file } = files.entry(path, collection);
    this.inputs?.addUnrepeatable();
    try {
      return await blockingCalls.run(path, () => file.readInThread(), SLOW_READ_TIMEOUT_MILLIS, this.deadlineMillis);
    } catch (error) {
      this.report(path, error);
      return undefined;
    }
  }

  /** As `readSlow`, for one of thousands: nothing is kept, and what lies beyond `maxBytes` is left unread. */
  async readSlowOnce(path: string, maxBytes: number): Promise<string | undefined> {
    const { blockingCalls, served } = this.machine;
    this.inputs?.addUnrepeatable();
    const start = (): Promise<string> => readStartInThread(served.locate(path), maxBytes, minFullReadBytes(path));
    try {
      return await blockingCalls.run(path, start, SLOW_READ_TIMEOUT_MILLIS, this.deadlineMillis);
    } catch (error) {
      this.report(path, error);
      return undefined;
    }
  }

  /** After `readSlow` has given up on a file: true while the read has still not returned. */
  isHung(path: string): boolean {
    return this.machine.blockingCalls.isPending(path);
  }

  /** A file that is large, short-lived or seldom needed. Nothing of it is kept. */
  readOnce(path: string): string | undefined {
    return this.attempt(path, (located) =>
      withOpenFile(located, (descriptor) => readText(descriptor, minFullReadBytes(path))),
    );
  }

  /** A table that can be too large to hold, in blocks of whole lines. False where it cannot be read to its end. */
  async scan(path: string, visit: (lines: string) => void): Promise<boolean> {
    const descriptor = this.attempt(path, (located) =>
      existsSync(located) ? openSync(located, READ_FLAGS) : undefined,
    );
    if (descriptor === undefined) return false;
    try {
      for (const lines of readBlocks(readerOf(descriptor), '\n', MAX_LINE_BYTES)) {
        visit(lines.toString('latin1'));
        await this.pause();
      }
      return true;
    } catch (error) {
      this.report(path, error);
      return false;
    } finally {
      closeSync(descriptor);
    }
  }

  readBytes(path: string, maxBytes = MAX_HOST_FILE_BYTES): Buffer | undefined {
    return this.attempt(path, (located) => withOpenFile(located, (descriptor) => readBytes(descriptor, maxBytes)));
  }

  /** The sorted names in a folder; none where it is absent. */
  list(path: string): string[] {
    if (this.machine.files.seesDeviceEvents && isFolderOfDevices(path)) {
      return this.watch(path, 'names', () => this.listNow(path)).slice();
    }
    if (this.staysMissing(path)) return [];
    const names = this.listNow(path);
    const joined = this.inputs && names.join('/');
    this.inputs?.addCheck(() => this.listNow(path).join('/') === joined);
    return names;
  }

  exists(path: string): boolean {
    if (this.staysMissing(path)) return false;
    const answer = this.existsNow(path);
    this.inputs?.addCheck(() => this.existsNow(path) === answer);
    return answer;
  }

  stat(path: string): Stats | undefined {
    return this.attempt(path, (located) => statSync(located, { throwIfNoEntry: false }));
  }

  /** The text of a symbolic link. */
  readLink(path: string): string | undefined {
    return this.attempt(path, (located) => bytesToText(readlinkSync(located, 'buffer')), { followLast: false });
  }

  /** Where a path under /sys leads once its links are followed, such as `/sys/devices/pci0000:00/...`. */
  resolveSysPath(path: string): string | undefined {
    return this.attempt(path, (located) => {
      const sysfs = realpathSync.native(this.machine.roots.sysfs);
      const real = bytesToText(realpathSync.native(located, 'buffer'));
      return isWithin(real, sysfs) ? `/sys${real.slice(sysfs.length)}` : undefined;
    });
  }

  /** Unlike the reads, this rejects: with `TimeoutError` for a hung mount, else with the system's error. */
  statfs(mountPoint: string, type: string, timeoutMillis: number): Promise<FilesystemUsage> {
    const { blockingCalls, collection, files, remoteCalls, roots } = this.machine;
    this.inputs?.addUnrepeatable();
    const calls = isRemoteFilesystem(type) ? remoteCalls : blockingCalls;
    // Not through `locate`, whose look at each link on the way would hang with the mount.
    const path = nativePath(roots.rootfs === '/' ? mountPoint : roots.rootfs + mountPoint);
    if (ownMounts().idleAutomounts.has(path.toString())) return Promise.reject(new Error('not mounted here'));
    const state = files.entry(mountPoint, collection);
    const usage = measureAtOnce(path, state);
    if (usage !== undefined) return Promise.resolve(usage);
    return calls.run(`statfs ${mountPoint}`, () => measureFilesystem(path, state), timeoutMillis, this.deadlineMillis);
  }

  /** Await this in each round of a loop that grows with the host, so that requests are answered meanwhile. */
  pause(): Promise<void> | undefined {
    return this.machine.pause();
  }

  private staysMissing(path: string): boolean {
    if (!this.machine.files.seesDeviceEvents || !comesWithModule(path)) return false;
    return !this.watch(path, 'exists', () => this.existsNow(path));
  }

  private existsNow(path: string): boolean {
    return this.call(path, existsSync) === true;
  }

  private listNow(path: string): string[] {
    return (this.existsNow(path) ? this.call(path, listNames) : undefined) ?? [];
  }

  private attempt<T>(path: string, call: (located: NativePath) => T, options?: { followLast: boolean }): T | undefined {
    this.inputs?.addUnrepeatable();
    return this.call(path, call, options);
  }

  private call<T>(path: string, call: (located: NativePath) => T, options?: { followLast: boolean }): T | undefined {
    try {
      return call(this.machine.served.locate(path, options));
    } catch (error) {
      this.report(path, error);
      return undefined;
    }
  }

  private report(path: string, error: unknown): void {
    if (meansAbsent(error)) return;
    this.failedCalls++;
    this.fault(path, describeError(error));
  }
}
