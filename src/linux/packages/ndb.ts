// Packages.db of rpm's ndb: pages of slots, each of which points to a blob. All numbers are little-endian.
import { readExactly, type ReadAt } from '../../host/blocks.js';

const PAGE_BYTES = 4096;
const HEADER_BYTES = 32;
/** The size of a slot, of a blob's head, and of the blocks that positions are counted in. */
const UNIT_BYTES = 16;

/** For each package, a function that reads its header. Throws where the file is damaged. */
export function* ndbHeaders(readAt: ReadAt): Generator<() => Buffer> {
  const header = readExactly(readAt, 0, HEADER_BYTES);
  const [version, slotPages] = [header.readUInt32LE(4), header.readUInt32LE(12)];
  if (header.toString('latin1', 0, 4) !== 'RpmP' || version !== 0 || slotPages === 0)
    throw new Error('not an ndb database of a known version');
  const slots = readExactly(readAt, 0, slotPages * PAGE_BYTES);
  for (let at = HEADER_BYTES; at < slots.length; at += UNIT_BYTES) {
    if (slots.toString('latin1', at, at + 4) !== 'Slot') throw new Error('a slot is damaged');
    const [packageId, position] = [slots.readUInt32LE(at + 4), slots.readUInt32LE(at + 8) * UNIT_BYTES];
    if (position === 0) continue;
    const head = readExactly(readAt, position, UNIT_BYTES);
    if (head.toString('latin1', 0, 4) !== 'BlbS' || head.readUInt32LE(4) !== packageId)
      throw new Error('a slot points to no package');
    yield () => readExactly(readAt, position + UNIT_BYTES, head.readUInt32LE(12));
  }
}
