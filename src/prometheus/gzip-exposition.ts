import { constants, crc32, deflateRawSync } from 'node:zlib';
import type { Family } from '../metrics/family.js';
import { CounterNames } from './counter-names.js';
import { Exposition, type ExpositionFormat } from './exposition.js';

/** RFC 1952: magic, deflate, no flags, no time, no extra flags, Unix. */
const GZIP_HEADER = Buffer.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

/** After this many scrapes, families that changed once and have stood still since get another chance. */
const FORGET_CHANGES_AFTER_RENDERS = 4096;

/**
 * Setting up zlib's default 256 KiB of tables costs more than compressing a few kilobytes. Node.js 24 holds each call's
 * last chunk until a full garbage collection, so it is the smallest that is not cut from the shared pool.
 */
const FAST_DEFLATE = { level: constants.Z_BEST_SPEED, windowBits: 12, memLevel: 6, chunkSize: 4096 };

/**
 * A gzipped exposition. Most families read the same at every scrape, and compressing them again would be a large part of
 * its cost. So they go first, as deflate blocks that are kept for as long as every one of them still reads the same.
 */
export class GzipExposition {
  private readonly steadyText: Exposition;
  private readonly changingText: Exposition;
  private readonly counterNames: CounterNames | undefined;
  private readonly changingNames = new Set<string>();
  private steady = { families: [] as readonly Family[], deflated: Buffer.alloc(0), crc: 0, lengthBytes: 0 };
  private renders = 0;

  constructor(format: ExpositionFormat) {
    this.counterNames = format === 'openmetrics' ? new CounterNames() : undefined;
    this.steadyText = new Exposition(format);
    this.changingText = new Exposition(format);
  }

  render(all: readonly Family[]): Buffer {
    const families = this.counterNames?.withoutClashes(all) ?? all;
    if (++this.renders % FORGET_CHANGES_AFTER_RENDERS === 0) this.changingNames.clear();
    const text = Buffer.from(this.changingText.render(this.besidesSteady(families) ?? this.settle(families)));
    const trailer = Buffer.allocUnsafe(8);
    trailer.writeUInt32LE(text.length === 0 ? this.steady.crc : crc32(text, this.steady.crc), 0);
    trailer.writeUInt32LE(this.steady.lengthBytes + text.length, 4);
    return Buffer.concat([GZIP_HEADER, this.steady.deflated, deflateRawSync(text, FAST_DEFLATE), trailer]);
  }

  /** The families that are known to change. Undefined where the others are not exactly those of the kept blocks. */
  private besidesSteady(families: readonly Family[]): Family[] | undefined {
    const changing: Family[] = [];
    let matched = 0;
    for (const family of families) {
      if (family === this.steady.families[matched]) matched++;
      else if (this.changingNames.has(family.metric.name)) changing.push(family);
      else return undefined;
    }
    return matched === this.steady.families.length ? changing : undefined;
  }

  /** Compresses the steady families anew, and returns the others. */
  private settle(families: readonly Family[]): Family[] {
    const before = new Map(this.steady.families.map((family) => [family.metric.name, family]));
    for (const family of families) {
      if ((before.get(family.metric.name) ?? family) !== family) this.changingNames.add(family.metric.name);
    }
    const isChanging = ({ metric }: Family): boolean => this.changingNames.has(metric.name);
    const steady = families.filter((family) => !isChanging(family));
    const text = Buffer.from(this.steadyText.renderPart(steady));
    // A sync flush ends on a byte boundary without ending the stream, so that other blocks can follow.
    const deflated = deflateRawSync(text, { level: constants.Z_BEST_SPEED, finishFlush: constants.Z_SYNC_FLUSH });
    this.steady = { families: steady, deflated, crc: crc32(text), lengthBytes: text.length };
    return families.filter(isChanging);
  }
}
