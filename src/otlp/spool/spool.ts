import { accessSync, constants, mkdirSync, opendirSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode } from '../../host/errors.js';
import { readBytes, withOpenFile } from '../../host/read.js';
import type { Batch } from '../batch.js';
import { lockDirectory } from './lock.js';
import { decodeRecord, encodeRecord, formatName, parseName, type RecordName } from './record.js';

const BLOCK_BYTES = 4096;

/** How many names are held in memory, however many records wait. */
const WINDOW = 2048;

/** Failures of the moment, which say nothing about the record that was being read. */
const PASSING_CODES = new Set(['EMFILE', 'ENFILE', 'ENOMEM']);

/** A directory that does not exist yet is made at start. */
export function checkSpoolDirectory(directory: string): void {
  try {
    if (!statSync(directory).isDirectory()) throw new Error('not a directory');
    accessSync(directory, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw new Error(`${directory}: ${describeError(error)}`, { cause: error });
  }
}

/** Requests on disk, oldest first. Nothing is synced: what is written survives the process, if not a power cut. */
export class Spool {
  /** In whole blocks, as the disk holds them. */
  sizeBytes = 0;
  /** The oldest records. */
  private window: RecordName[] = [];
  private beyondWindow = 0;
  private lastSequence = 0;
  /** A record up to here whose file could not be deleted is still done with. */
  private removedSequence = -1;

  private constructor(
    private readonly directory: string,
    readonly close: () => void,
  ) {}

  static async open(directory: string): Promise<Spool> {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    const spool = new Spool(directory, await lockDirectory(directory));
    spool.scan();
    return spool;
  }

  /** Throws where it cannot be written, and leaves no part of it behind. */
  append(batch: Batch): void {
    const record = encodeRecord(batch);
    const name = { sequence: ++this.lastSequence, pointCount: batch.pointCount, sizeBytes: record.length };
    try {
      writeFileSync(this.pathOf(name), record, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      this.delete(name);
      throw error;
    }
    this.sizeBytes += diskBytes(name);
    if (this.beyondWindow === 0 && this.window.length < WINDOW) this.window.push(name);
    else this.beyondWindow++;
  }

  oldest(): RecordName | undefined {
    if (this.window.length === 0 && this.beyondWindow > 0) this.scan();
    return this.window[0];
  }

  /** Undefined where the record is damaged or gone. Throws where a later try may work. */
  read(name: RecordName): Batch | undefined {
    try {
      return decodeRecord(withOpenFile(this.pathOf(name), (file) => readBytes(file, diskBytes(name) + BLOCK_BYTES)));
    } catch (error) {
      if (PASSING_CODES.has(errorCode(error) ?? '')) throw error;
      return undefined;
    }
  }

  /** Only the oldest can be removed. Does nothing where that has happened already. */
  remove(name: RecordName): void {
    if (this.window[0] !== name) return;
    this.window.shift();
    this.removedSequence = name.sequence;
    this.sizeBytes -= diskBytes(name);
    this.delete(name);
  }

  private delete(name: RecordName): void {
    try {
      unlinkSync(this.pathOf(name));
    } catch {
      // On a disk that has turned read-only the file stays, and is sent once more after a restart.
    }
  }

  private scan(): void {
    let window: RecordName[] = [];
    let [count, sizeBytes] = [0, 0];
    const keepOldest = (): RecordName[] => window.sort((a, b) => a.sequence - b.sequence).slice(0, WINDOW);
    for (const name of recordNames(this.directory)) {
      if (name.sequence <= this.removedSequence) continue;
      count++;
      sizeBytes += diskBytes(name);
      this.lastSequence = Math.max(this.lastSequence, name.sequence);
      if (window.push(name) === 2 * WINDOW) window = keepOldest();
    }
    this.window = keepOldest();
    this.beyondWindow = count - this.window.length;
    this.sizeBytes = sizeBytes;
  }

  private pathOf(name: RecordName): string {
    return join(this.directory, formatName(name));
  }
}

function diskBytes({ sizeBytes }: RecordName): number {
  return Math.ceil(sizeBytes / BLOCK_BYTES) * BLOCK_BYTES;
}

function* recordNames(directory: string): Generator<RecordName> {
  // Someone may have removed it to make room.
  if (statSync(directory, { throwIfNoEntry: false }) === undefined) return;
  const listing = opendirSync(directory);
  try {
    for (let entry = listing.readSync(); entry !== null; entry = listing.readSync()) {
      const name = parseName(entry.name);
      if (name !== undefined) yield name;
    }
  } finally {
    listing.closeSync();
  }
}
