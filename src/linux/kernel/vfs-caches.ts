import type { Host } from '../../host/host.js';
import { columns, singleRow } from '../parse/table.js';
import { decimal } from '../parse/values.js';

const parseInodes = singleRow(columns({ allocated: decimal, unused: decimal }));

const dentryColumns = columns(
  { allocated: decimal, unused: decimal, ageLimit: decimal, wantedPages: decimal, negative: decimal },
  { required: 2 },
);

const parseDentries = singleRow((fields) => {
  const row = dentryColumns(fields);
  // Before Linux 5.0 the fifth column is padding, always 0. A running host always has some negative entries.
  return (
    row && { allocated: row.allocated, unused: row.unused, negative: row.negative === 0 ? undefined : row.negative }
  );
});

export function readInodeCache(host: Host): ReturnType<typeof parseInodes> {
  return host.parse('/proc/sys/fs/inode-nr', parseInodes);
}

export function readDentryCache(host: Host): ReturnType<typeof parseDentries> {
  return host.parse('/proc/sys/fs/dentry-state', parseDentries);
}
