import type { Host } from '../../host/host.js';
import { readText } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';
import { readUname } from './uname.js';

/** Undefined during the first boot, when the file is empty or says `uninitialized`. */
export function readMachineId(host: Host): string | undefined {
  return ['/etc/machine-id', '/var/lib/dbus/machine-id']
    .map((path) => readText(host, path) ?? '')
    .find((text) => /^[\da-f]{32}$/.test(text));
}

/** As gethostid(3): from /etc/hostid, else the host's IPv4 address with its halves swapped. DNS is not asked. */
export function readHostId(host: Host): string | undefined {
  const stored = host.readBytes('/etc/hostid');
  const bytes = stored !== undefined && stored.length >= 4 ? [...stored.subarray(0, 4)] : swappedAddress(host);
  return bytes && new Uint32Array(Uint8Array.from(bytes).buffer)[0]?.toString(16).padStart(8, '0');
}

function swappedAddress(host: Host): number[] | undefined {
  const hostName = readUname(host).nodename.toLowerCase();
  for (const line of (host.read('/etc/hosts') ?? '').toLowerCase().split('\n')) {
    if (!line.includes(hostName)) continue;
    const [address = '', ...names] = splitFields(line.replace(/[#\r].*/s, ''));
    if (!names.includes(hostName) || !/^\d+(\.\d+){3}$/.test(address)) continue;
    const bytes = address.split('.').map(Number);
    return [...bytes.slice(2), ...bytes.slice(0, 2)];
  }
  return undefined;
}
