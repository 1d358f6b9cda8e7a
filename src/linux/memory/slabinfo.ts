// /proc/slabinfo in version 2.1, as slabinfo(5) describes it.
import type { Host } from '../../host/host.js';
import { columns, rowParser, type Columns } from '../parse/table.js';
import { decimal, verbatim } from '../parse/values.js';

const PATH = '/proc/slabinfo';
const COLUMNS = {
  name: verbatim,
  activeObjects: decimal,
  objects: decimal,
  objectBytes: decimal,
  objectsPerSlab: decimal,
  pagesPerSlab: decimal,
};
const parseRow = columns(COLUMNS);
const parseSlabinfo = rowParser((fields) => parseRow(fields), { headerLines: 2 });

/** The kernel holds the lock on its list of caches while it counts each one's free objects. */
export async function readSlabCaches(host: Host): Promise<Columns<typeof COLUMNS>[]> {
  const text = await host.readSlow(PATH);
  if (text === undefined && host.exists(PATH) && !host.isHung(PATH))
    host.lack(`root or CAP_DAC_READ_SEARCH, to read ${PATH}`);
  return parseSlabinfo(text ?? '', (problem) => host.fault(PATH, problem));
}
