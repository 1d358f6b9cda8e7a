import type { Host } from '../../host/host.js';
import { columns, singleRow } from '../parse/table.js';
import { decimal } from '../parse/values.js';

const parseFileTable = singleRow(columns({ allocated: decimal, unused: decimal, maximum: decimal }));

export function readFileTable(host: Host): ReturnType<typeof parseFileTable> {
  return host.parse('/proc/sys/fs/file-nr', parseFileTable);
}
