import type { Host } from '../../host/host.js';
import { counterFile, selectCounters } from '../parse/counter-file.js';
import { parseNamedNumber, rowParser, type NamedNumber } from '../parse/table.js';

const parseVmstat = counterFile(rowParser(parseNamedNumber));

export function vmstatReader(isWanted: (name: string) => boolean): (host: Host) => NamedNumber[] {
  const select = selectCounters(isWanted);
  return (host) => select(host.parse('/proc/vmstat', parseVmstat));
}
