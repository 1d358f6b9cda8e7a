import type { Host } from '../../host/host.js';
import { columns, rowParser, withLastLineEnded, type Columns } from '../parse/table.js';
import { decimal, verbatim } from '../parse/values.js';

const COLUMNS = { name: verbatim, hierarchy: decimal, cgroupCount: decimal, isEnabled: decimal };
const parseRow = columns(COLUMNS);
const parseCgroups = withLastLineEnded(rowParser((fields) => parseRow(fields), { headerLines: 1 }));

/** /proc/cgroups, as cgroups(7) describes it. */
export function readCgroupControllers(host: Host): readonly Columns<typeof COLUMNS>[] {
  return host.parse('/proc/cgroups', parseCgroups) ?? [];
}
