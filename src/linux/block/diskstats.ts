import type { Host } from '../../host/host.js';
import { columns, rowParser } from '../parse/table.js';
import { decimal, millis, sectors, verbatim } from '../parse/values.js';

const diskColumns = columns(
  {
    major: decimal,
    minor: decimal,
    name: verbatim,
    reads: decimal,
    mergedReads: decimal,
    readBytes: sectors,
    readSeconds: millis,
    writes: decimal,
    mergedWrites: decimal,
    writtenBytes: sectors,
    writeSeconds: millis,
    inFlight: decimal,
    busySeconds: millis,
    weightedBusySeconds: millis,
    // Since Linux 4.18.
    discards: decimal,
    mergedDiscards: decimal,
    discardedSectors: decimal,
    discardSeconds: millis,
    // Since Linux 5.5.
    flushes: decimal,
    flushSeconds: millis,
  },
  { required: 14 },
);

export type DiskStats = NonNullable<ReturnType<typeof diskColumns>>;

const parseDiskstats = rowParser((fields) => diskColumns(fields));

export function readDiskstats(host: Host): readonly DiskStats[] {
  return host.parse('/proc/diskstats', parseDiskstats) ?? [];
}
