import { closeSync, existsSync, openSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { bytesToText } from '../text/bytes.js';
import { readBlocks, readerOf } from './blocks.js';
import { describeError, meansAbsent, meansNoReading } from './errors.js';
import { TOPOLOGY_REFRESH_MILLIS, type InventoryOptions } from './inventory.js';
import type { Machine } from './machine.js';
import { isMountedHere, isRemoteFilesystem } from './own-mounts.js';
import {
  listNames,
  MAX_HOST_FILE_BYTES,
  READ_FLAGS,
  readBytes,
  readKernelFile,
  readStartInThread,
  type NativePath,
} from './read.js';
import { isWithin, nativePath, type Roots } from './roots.js';
import { measureAtOnce, measureInThread, type FilesystemUsage } from './statfs.js';

/** Reports something broken in the text that is being parsed. Parsing goes on. */
export type Fault = (problem: string) => void;
export type Parser<Facts> = (text: string, fault: Fault) => Facts;

const SLOW_CALL_TIMEOUT_MILLIS = 2000;
const MAX_LINE_BYTES = 32 * 1024;
const ONE_RECORD = /^\/sys\/|\/(?:cmdline|smaps_rollup)$/;

/**
 * One reader's view of the machine. Paths are spelled as on the host (`/proc/stat`), wherever its filesystems are
 * mounted here. No read throws: what is absent or forbidden is quietly undefined, and what is broken is also a `fault`.
 */
export class Host {
  /** When waiting for a blocked call ends, on the monotonic clock. */
  deadlineMillis = Infinity;
  readonly platform: NodeJS.Platform;
  readonly roots: Roots;
  /** procfs and sysfs are the running kernel's, so netlink and libc describe the same machine as they do. */
  readonly isLive: boolean;
  /** Since the start. Using inventory that was read with faults counts too. */
  faultCount = 0;
  private readonly brokenFiles = new WeakSet<object>();

  constructor(
    private readonly machine: Machine,
    private readonly onFault: (source: string, problem: string) => void,
    /** Says what a reader that was asked for cannot work without, such as a privilege. It is logged once. */
    readonly lack: (needed: string) => void = () => undefined,
  ) {
    ({ platform: this.platform, roots: this.roots, isLive: this.isLive } = machine);
  }

  /** Only where this is true does it follow from a driver's code that reading its files cannot hang. */
  get isSysfsDirect(): boolean {
    return this.isLive && !this.machine.guard.servesPartOf(this.roots.sysfs);
  }

  /** `source` is what was being read, usually a path. */
  fault(source: string, problem: string): void {
    this.faultCount++;
    this.onFault(source, problem);
  }

  // Reads that cannot hang. They run on the event loop.

  read(path: string, fault?: Fault): string | undefined {
    const isKernelFile = this.isLive && (path.startsWith('/proc/') || path.startsWith('/sys/'));
    return this.attempt(path, isKernelFile ? readKernelFile : readOrdinaryFile, true, fault);
  }

  /** Reads and parses once per collection, however many collectors ask. So the facts must not be modified. */
  parse<Facts>(path: string, parser: Parser<Facts>): Facts | undefined {
    const { parsedFiles, lastParsedFiles } = this.machine;
    let file = parsedFiles.get(path);
    if (file?.parser !== parser) {
      const problems: string[] = [];
      const note: Fault = (problem) => problems.push(problem);
      // Asking is cheaper than the exception, for a file that was absent last time.
      const text =
        lastParsedFiles.get(path)?.isAbsent === true && !this.exists(path) ? undefined : this.read(path, note);
      const facts = text === undefined ? undefined : parser(text, note);
      file = { parser, facts, problems, isAbsent: text === undefined && problems.length === 0 };
      parsedFiles.set(path, file);
    }
    // Each collector that needs a broken file hears of its faults once.
    if (file.problems.length > 0 && !this.brokenFiles.has(file)) {
      this.brokenFiles.add(file);
      for (const problem of file.problems) this.fault(path, problem);
    }
    return file.facts as Facts | undefined;
  }

  /** A table that can be too large to hold, in blocks of whole lines. False where it cannot be read to its end. */
  async scan(path: string, visit: (lines: string) => void): Promise<boolean> {
    const descriptor = this.attempt(path, (located) => openSync(located, READ_FLAGS));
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
    return this.attempt(path, (located) => readBytes(located, maxBytes));
  }

  /** The sorted names in a folder; none where it is absent. */
  list(path: string): string[] {
    // Asking first is cheaper than the exception, and most folders of hardware are absent.
    return this.attempt(path, (located) => (existsSync(located) ? listNames(located) : [])) ?? [];
  }

  exists(path: string): boolean {
    return this.attempt(path, existsSync) === true;
  }

  stat(path: string): Stats | undefined {
    return this.attempt(path, (located) => statSync(located, { throwIfNoEntry: false }));
  }

  /** The text of a symbolic link. */
  readLink(path: string): string | undefined {
    return this.attempt(path, (located) => bytesToText(readlinkSync(located, 'buffer')), false);
  }

  /** Where a path under /sys leads once its links are followed, such as `/sys/devices/pci0000:00/...`. */
  resolveSysPath(path: string): string | undefined {
    return this.attempt(path, (located) => {
      const sysfs = realpathSync.native(this.roots.sysfs);
      const real = bytesToText(realpathSync.native(located, 'buffer'));
      return isWithin(real, sysfs) ? `/sys${real.slice(sysfs.length)}` : undefined;
    });
  }

  /** The path under which this process reaches one of the host's, for a call that `Host` does not make itself. */
  locate(path: string): string {
    return this.machine.guard.locate(path).toString();
  }

  /** Await this in each round of a loop that grows with the host, so that requests are answered meanwhile. */
  pause(): Promise<void> | undefined {
    return this.machine.pause();
  }

  // Reads that can hang. They run on a thread, with a deadline.

  /** A file whose driver may talk to hardware or wait for a lock. What lies beyond `maxBytes` is left unread. */
  readSlow(path: string, maxBytes = MAX_HOST_FILE_BYTES): Promise<string | undefined> {
    return this.callSlow(path, async () =>
      bytesToText(await readStartInThread(this.machine.guard.locate(path), maxBytes, ONE_RECORD.test(path))),
    );
  }

  /** Any other call that holds a thread. `source` names it: no second one starts until the first has returned. */
  async callSlow<T>(source: string, start: () => Promise<T>): Promise<T | undefined> {
    try {
      return await this.machine.blockingCalls.run(source, start, SLOW_CALL_TIMEOUT_MILLIS, this.deadlineMillis);
    } catch (error) {
      this.report(source, error);
      return undefined;
    }
  }

  /** After a slow call has been given up: true while it has still not returned. */
  isHung(source: string): boolean {
    return this.machine.blockingCalls.isPending(source);
  }

  /** Unlike the reads, this rejects: with `TimeoutError` for a hung mount, else with the system's error. */
  async statfs(mountPoint: string, type: string, timeoutMillis: number): Promise<FilesystemUsage> {
    const calls = isRemoteFilesystem(type) ? this.machine.remoteCalls : this.machine.blockingCalls;
    // Not through `locate`, whose look at each link on the way would hang with the mount.
    const path = this.roots.rootfs === '/' ? mountPoint : this.roots.rootfs + (mountPoint === '/' ? '' : mountPoint);
    // statfs would answer for the folder beneath the mount.
    if (this.isLive && !isMountedHere(path, type, this.roots.rootfs)) throw new Error('not propagated to the agent');
    return (
      measureAtOnce(path) ??
      calls.run(`statfs ${mountPoint}`, () => measureInThread(nativePath(path)), timeoutMillis, this.deadlineMillis)
    );
  }

  // How long facts hold. Without either of these, they are read each time that they are asked for.

  /** Calls `read` once per collection, however many collectors ask. */
  shared<Facts>(read: (host: Host) => Facts): Facts {
    const { sharedFacts } = this.machine;
    if (!sharedFacts.has(read)) sharedFacts.set(read, read(this));
    return sharedFacts.get(read) as Facts;
  }

  /** Calls `read` again after a device event or a stated age, or in the next collection if it met a fault. */
  inventory<Facts>(read: (host: Host) => Facts, options: InventoryOptions = {}): Facts {
    const { key = read, maxAgeMillis = TOPOLOGY_REFRESH_MILLIS, version = this.shared(readUeventCount) } = options;
    const known = this.machine.inventory.get(key);
    if (known !== undefined && known.version === version) {
      // What is made of incomplete facts is incomplete too.
      whenRead(known.facts, () => (this.faultCount += Number(known.isIncomplete)));
      return known.facts as Facts;
    }
    const faultsBefore = this.faultCount;
    const entry = {
      version,
      expiresAtMillis: performance.now() + maxAgeMillis,
      facts: read(this),
      isIncomplete: false,
    };
    whenRead(entry.facts, (hasThrown) => (entry.isIncomplete = hasThrown || this.faultCount !== faultsBefore));
    this.machine.inventory.set(key, entry);
    return entry.facts;
  }

  private attempt<T>(path: string, call: (located: NativePath) => T, followLast = true, fault?: Fault): T | undefined {
    try {
      return call(this.machine.guard.locate(path, followLast));
    } catch (error) {
      this.report(path, error, fault);
      return undefined;
    }
  }

  private report(source: string, error: unknown, fault: Fault = (problem) => this.fault(source, problem)): void {
    if (!meansAbsent(error) && !meansNoReading(source, error)) fault(describeError(error));
  }
}

function readOrdinaryFile(path: NativePath): string {
  return bytesToText(readBytes(path, MAX_HOST_FILE_BYTES));
}

function readUeventCount(host: Host): string | undefined {
  return host.read('/sys/kernel/uevent_seqnum');
}

function whenRead(facts: unknown, then: (hasThrown: boolean) => unknown): void {
  if (facts instanceof Promise) facts.then(then.bind(undefined, false), then.bind(undefined, true));
  else then(false);
}
