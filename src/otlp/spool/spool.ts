import { mkdir, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TimeoutError } from '../../host/deadline.js';
import { errorCode } from '../../host/errors.js';
import type { Batch } from '../batch.js';
import { diskCalls, type DiskCall } from '../../host/disk-calls.js';
import { diskBytes, listRecords, readStart, WINDOW } from './directory.js';
import { lockDirectory } from './lock.js';
import { decodeRecord, encodeRecord, formatName, type RecordName } from './record.js';

/** A full spool has tens of thousands of files, and at boot none of them is cached. */
const LISTING_TIMEOUT_MILLIS = 60_000;

/** True for a failure of the moment, which says nothing about the record that was being read. */
export function isPassing(error: unknown): boolean {
  return error instanceof TimeoutError || ['EMFILE', 'ENFILE', 'ENOMEM'].includes(errorCode(error) ?? '');
}

/**
 * Requests on disk, oldest first. Nothing is synced: what is written survives the process, if not a power cut.
 * Calls must not overlap.
 */
export class Spool {
  /** In whole blocks, as the disk holds them. */
  sizeBytes = 0;
  /** The oldest records. */
  private window: RecordName[] = [];
  private beyondWindow = 0;
  private lastSequence = 0;
  /** A record up to here whose file could not be deleted is still done with. */
  private removedSequence = -1;
  /** Usually the only record, and sent at once: it need not be read back. */
  private newest: { readonly name: RecordName; readonly batch: Batch } | undefined;

  private constructor(
    private readonly directory: string,
    private readonly call: DiskCall,
    private readonly unlock: () => Promise<void>,
  ) {}

  static async open(directory: string): Promise<Spool> {
    const call = diskCalls();
    await call(() => mkdir(directory, { recursive: true, mode: 0o700 }));
    const spool = new Spool(directory, call, await call(() => lockDirectory(directory), LISTING_TIMEOUT_MILLIS));
    await spool.scan();
    return spool;
  }

  /** Rejects where it cannot be written, and leaves no part of it behind. */
  async append(batch: Batch): Promise<void> {
    const record = encodeRecord(batch);
    const name = { sequence: ++this.lastSequence, pointCount: batch.pointCount, sizeBytes: record.length };
    await this.write(this.pathOf(name), record);
    this.newest = { name, batch };
    this.sizeBytes += diskBytes(name);
    if (this.beyondWindow === 0 && this.window.length < WINDOW) this.window.push(name);
    else this.beyondWindow++;
  }

  async oldest(): Promise<RecordName | undefined> {
    if (this.window.length === 0 && this.beyondWindow > 0) await this.scan();
    return this.window[0];
  }

  /** Undefined where the record is damaged or gone. Rejects where it cannot be read. */
  async read(name: RecordName): Promise<Batch | undefined> {
    if (this.newest?.name === name) return this.newest.batch;
    try {
      return decodeRecord(await this.call(() => readStart(this.pathOf(name), diskBytes(name))));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  /** Passes over the oldest record. Its file stays, for the next start. False where it is not the oldest any more. */
  skip(name: RecordName): boolean {
    if (this.window[0] !== name) return false;
    this.window.shift();
    this.removedSequence = name.sequence;
    this.sizeBytes -= diskBytes(name);
    return true;
  }

  /** Only the oldest can be removed. Does nothing where that has happened already. */
  async remove(name: RecordName): Promise<void> {
    if (!this.skip(name)) return;
    // On a disk that hangs or has turned read-only the file stays, and is sent once more after a restart.
    await this.call(() => unlink(this.pathOf(name))).catch(() => undefined);
  }

  /** Where the disk hangs, the lock ends with the process. */
  async close(): Promise<void> {
    await this.call(this.unlock).catch(() => undefined);
  }

  private async write(path: string, record: Buffer): Promise<void> {
    let isGivenUp = false;
    await this.call(async () => {
      try {
        await writeFile(path, record, { flag: 'wx', mode: 0o600 });
        // The request has stayed in memory, and this file would be a second copy.
        if (isGivenUp) throw new TimeoutError();
      } catch (error) {
        await unlink(path).catch(() => undefined);
        throw error;
      }
    }).finally(() => (isGivenUp = true));
  }

  private async scan(): Promise<void> {
    const listing = await this.call(() => listRecords(this.directory, this.removedSequence), LISTING_TIMEOUT_MILLIS);
    this.window = listing.window;
    this.beyondWindow = listing.count - listing.window.length;
    this.sizeBytes = listing.sizeBytes;
    this.lastSequence = Math.max(this.lastSequence, listing.lastSequence);
  }

  pathOf(name: RecordName): string {
    return join(this.directory, formatName(name));
  }
}
