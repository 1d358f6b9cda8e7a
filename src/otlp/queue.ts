import { sum } from '../facts/sum.js';
import { describeError } from '../host/errors.js';
import type { Logger } from '../log/logger.js';
import { HOUR_MILLIS, throttledWarning, type ThrottledWarning } from '../log/throttle.js';
import type { Batch } from './batch.js';
import { formatName } from './spool/record.js';
import { isPassing, type Spool } from './spool/spool.js';

export interface Waiting {
  readonly batch: Batch;
  /** Takes it off the queue. */
  readonly settle: () => Promise<void>;
}

export interface QueueOptions {
  readonly maxMemoryBytes: number;
  readonly disk?: { readonly spool: Spool; readonly maxBytes: number };
  readonly logger: Logger;
}

/**
 * Undelivered requests, oldest first. With a spool each is written there before it is sent, and memory holds only
 * what the disk would not take. So whatever is on disk is older than whatever is in memory.
 */
export class Queue {
  memoryBytes = 0;
  droppedPoints = 0;
  isSpoolFailing = false;
  unreadableRecords = 0;
  private readonly memory: Batch[] = [];
  /** The one in memory that is being sent. It is not moved to disk meanwhile, or it would be sent twice. */
  private offered: Batch | undefined;
  private readonly warn: ThrottledWarning;
  private isOverflowing = false;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: QueueOptions) {
    this.warn = throttledWarning(options.logger, HOUR_MILLIS);
  }

  get spoolBytes(): number | undefined {
    return this.options.disk?.spool.sizeBytes;
  }

  get pointsInMemory(): number {
    return sum(this.memory, ({ pointCount }) => pointCount);
  }

  add(batch: Batch): Promise<void> {
    return this.inTurn(async () => {
      this.memory.push(batch);
      this.memoryBytes += batch.gzipped.length;
      await this.moveToDisk();
      // The newest stays whatever its size, or a small limit would stop all delivery.
      while (this.memoryBytes > this.options.maxMemoryBytes && this.memory.length > 1) {
        this.overflow('queue', this.shiftMemory()?.pointCount ?? 0);
      }
    });
  }

  /** Follow it with `settle` or `keep`. */
  oldest(): Promise<Waiting | undefined> {
    return this.inTurn(async () => {
      const waiting = (await this.oldestOnDisk()) ?? this.oldestInMemory();
      if (waiting === undefined) this.isOverflowing = false;
      return waiting;
    });
  }

  /** The oldest could not be delivered, and waits for another try. */
  keep(): void {
    this.offered = undefined;
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      this.keep();
      await this.moveToDisk();
      await this.options.disk?.spool.close();
    });
  }

  /** Each change waits for the one before, which may be waiting for the disk. */
  private inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.lastTurn.then(work);
    this.lastTurn = result.catch(() => undefined);
    return result;
  }

  private async oldestOnDisk(): Promise<Waiting | undefined> {
    const { logger, disk: { spool } = {} } = this.options;
    if (spool === undefined) return undefined;
    for (;;) {
      const name = await spool.oldest();
      if (name === undefined) return undefined;
      try {
        const batch = await spool.read(name);
        if (batch !== undefined) return { batch, settle: () => this.inTurn(() => spool.remove(name)) };
        await spool.remove(name);
        this.droppedPoints += name.pointCount;
        logger.warn('dropped a damaged record of the spool', { file: formatName(name) });
      } catch (error) {
        if (isPassing(error)) throw error;
        spool.skip(name);
        this.unreadableRecords++;
        const file = spool.pathOf(name);
        this.warn(
          'cannot read a record of the spool; it is kept for the next start',
          { file, problem: describeError(error) },
          file,
        );
      }
    }
  }

  private oldestInMemory(): Waiting | undefined {
    const batch = (this.offered = this.memory[0]);
    if (batch === undefined) return undefined;
    const settle = (): void => {
      if (this.memory[0] === batch) this.shiftMemory();
    };
    return { batch, settle: () => this.inTurn(settle) };
  }

  private shiftMemory(): Batch | undefined {
    const batch = this.memory.shift();
    this.memoryBytes -= batch?.gzipped.length ?? 0;
    return batch;
  }

  private async moveToDisk(): Promise<void> {
    const { disk, logger } = this.options;
    if (disk === undefined) return;
    try {
      for (let batch = this.memory[0]; batch !== undefined && batch !== this.offered; batch = this.memory[0]) {
        const earlierBytes = disk.spool.sizeBytes;
        await disk.spool.append(batch);
        this.shiftMemory();
        await this.trimDisk(disk.spool, Math.max(disk.maxBytes, disk.spool.sizeBytes - earlierBytes));
        if (this.isSpoolFailing) logger.info('the spool can be written again');
        this.isSpoolFailing = false;
      }
    } catch (error) {
      const problem = describeError(error);
      if (!this.isSpoolFailing) logger.warn('cannot write to the spool; keeping readings in memory', { problem });
      this.isSpoolFailing = true;
    }
  }

  private async trimDisk(spool: Spool, maxBytes: number): Promise<void> {
    while (spool.sizeBytes > maxBytes) {
      const name = await spool.oldest();
      // Listing the directory again may have found it smaller.
      if (name === undefined || spool.sizeBytes <= maxBytes) return;
      await spool.remove(name);
      this.overflow('spool', name.pointCount);
    }
  }

  private overflow(store: string, pointCount: number): void {
    this.droppedPoints += pointCount;
    if (!this.isOverflowing) this.options.logger.warn(`the ${store} is full; dropping the oldest readings`);
    this.isOverflowing = true;
  }
}
