import { closeSync, existsSync, open, openSync, read } from 'node:fs';
import { promisify } from 'node:util';
import { bytesToText } from '../text/bytes.js';
import { errorCode } from './errors.js';
import { READ_FLAGS, readText, readValue, TooLargeError } from './read.js';
import type { NativePath } from './roots.js';

const openInThread = promisify(open);
const readInThread = promisify(read);

const MAX_SLOW_FILE_BYTES = 2 ** 20;

/** How many more descriptors may stay open. */
export interface DescriptorBudget {
  remaining: number;
}

/** On an ordinary filesystem a file can be replaced behind an open descriptor without any error, so none is kept. */
export type FilesystemKind = 'procfs' | 'sysctl' | 'sysfs' | 'ordinary';

/** A file that is read again and again. From its second read on, its descriptor stays open if the budget allows. */
export class KeptFile {
  /** As of the last read. */
  isMissing = false;
  private descriptor: number | undefined;
  private wasRead = false;
  private isInThread = false;

  constructor(
    /** Asked at each opening, because the links and mounts on the way can change. */
    private readonly locate: () => NativePath,
    readonly kind: FilesystemKind,
    private readonly budget: DescriptorBudget,
    private readonly minFullReadBytes = 1,
  ) {}

  /** Undefined while the file is known to be missing. Throws on any other error. */
  read(): string | undefined {
    if (this.isStillMissing()) return undefined;
    const kept = this.takeDescriptor();
    let descriptor = kept;
    try {
      descriptor ??= openSync(this.locate(), READ_FLAGS);
      const isValue = this.kind === 'sysfs' || this.kind === 'sysctl';
      const text = isValue ? readValue(descriptor) : readText(descriptor, this.minFullReadBytes);
      this.putBack(descriptor);
      return text;
    } catch (error) {
      if (this.shouldReopen(error, descriptor, kept)) return this.read();
      throw error;
    }
  }

  /** As `read`, with the calls that can wait for a device made on a pool thread. */
  async readInThread(): Promise<string | undefined> {
    if (this.isStillMissing()) return undefined;
    const kept = this.takeDescriptor();
    let descriptor = kept;
    this.isInThread = true;
    try {
      descriptor ??= await openInThread(this.locate(), READ_FLAGS);
      const text = await readTextInThread(descriptor, this.kind === 'sysfs');
      this.putBack(descriptor);
      return text;
    } catch (error) {
      if (this.shouldReopen(error, descriptor, kept)) return await this.readInThread();
      throw error;
    } finally {
      this.isInThread = false;
    }
  }

  /** Closes the descriptor. False while a thread still holds it. */
  release(): boolean {
    const descriptor = this.takeDescriptor();
    if (descriptor !== undefined) closeSync(descriptor);
    // The one that a thread holds is then closed on its return, as after a first read.
    if (this.isInThread) this.wasRead = false;
    return !this.isInThread;
  }

  /** Asking costs a tenth of a failed open, whose exception is the expensive part. */
  private isStillMissing(): boolean {
    this.isMissing &&= !existsSync(this.locate());
    return this.isMissing;
  }

  private takeDescriptor(): number | undefined {
    const { descriptor } = this;
    if (descriptor !== undefined) this.budget.remaining++;
    this.descriptor = undefined;
    return descriptor;
  }

  private putBack(descriptor: number): void {
    if (this.wasRead && this.kind !== 'ordinary' && this.budget.remaining > 0 && this.descriptor === undefined) {
      this.budget.remaining--;
      this.descriptor = descriptor;
    } else {
      closeSync(descriptor);
    }
    this.wasRead = true;
  }

  /** A kept descriptor fails once its device is gone, though another may have taken the name. */
  private shouldReopen(error: unknown, descriptor: number | undefined, kept: number | undefined): boolean {
    const code = errorCode(error);
    if (descriptor === undefined) {
      this.isMissing = code === 'ENOENT' || code === 'ENOTDIR';
    } else if (code === 'EINVAL' && this.kind === 'sysfs') {
      // The driver answered, and has no value now: the descriptor itself is sound.
      this.putBack(descriptor);
    } else {
      closeSync(descriptor);
      return kept !== undefined;
    }
    return false;
  }
}

async function readTextInThread(descriptor: number, isSysfs: boolean): Promise<string> {
  const chunks: Buffer[] = [];
  for (let length = 0; length <= MAX_SLOW_FILE_BYTES;) {
    // Nearly every attribute fits the first, small buffer.
    const chunk = Buffer.allocUnsafe(length === 0 ? 128 : 16 * 1024);
    const { bytesRead } = await readInThread(descriptor, chunk, 0, chunk.length, length);
    if (isSysfs && length === 0 && bytesRead < chunk.length) return bytesToText(chunk, bytesRead);
    if (bytesRead === 0) return bytesToText(Buffer.concat(chunks));
    chunks.push(chunk.subarray(0, bytesRead));
    length += bytesRead;
  }
  throw new TooLargeError(MAX_SLOW_FILE_BYTES);
}
