import type { Host } from '../host/host.js';
import { columns, singleRow } from './table.js';
import { decimal } from './values.js';

const parseFileTable = singleRow(columns({ allocated: decimal, unused: decimal, maximum: decimal }));

export function readFileTable(host: Host): ReturnType<typeof parseFileTable> {
  return host.parse('/proc/sys/fs/file-nr', parseFileTable);
}
