import type { Fault, Host } from '../../host/host.js';
import { parseNetFile } from './proc-net.js';
import { parseRows } from '../parse/table.js';

/** The device is the last of six columns. An entry without a hardware address, as on a tunnel, has five. */
function parseArp(text: string, fault: Fault): Map<string, number> {
  const counts = new Map<string, number>();
  const devices = parseRows(text, fault, (fields) => (fields.length < 5 ? undefined : fields.at(-1)), {
    headerLines: 1,
  });
  for (const device of devices.sort()) counts.set(device, (counts.get(device) ?? 0) + 1);
  return counts;
}

/** IPv4 neighbours, resolved or not, by interface. */
export function readArpCounts(host: Host): ReadonlyMap<string, number> {
  return parseNetFile(host, 'arp', parseArp) ?? new Map();
}
