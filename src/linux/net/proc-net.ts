// Whose network is reported. /proc/net and netlink show the agent's own namespace, and sysfs that of whoever mounted it.
import type { Host, Parser } from '../../host/host.js';
import { bytesToText } from '../../text/bytes.js';

/** Over ten thousand routes. A router with the whole Internet's would take seconds to list them. */
const MAX_TABLE_BYTES = 2 * 2 ** 20;

const [OWN_FOLDER, HOST_FOLDER] = ['/proc/net', '/proc/1/net'];

/**
 * True where the network that sysfs shows is the agent's own: on the host, in a pod with the host's network, or under
 * `ip netns exec`. Otherwise sysfs is the host's, seen from a container, and PID 1's tables go with it.
 */
export function isOwnNetwork(host: Host): boolean {
  return host.isLive && host.inventory(sysfsShowsOwnNetwork);
}

/** For facts that no file has. A copy of procfs has none of them, which is no lack. */
export function canAskNetwork(host: Host): boolean {
  if (host.isLive && !isOwnNetwork(host)) host.lack("to run in the host's network namespace");
  return isOwnNetwork(host);
}

function sysfsShowsOwnNetwork(host: Host): boolean {
  // Each namespace has its own inodes.
  const hostInode = host.stat(`${HOST_FOLDER}/dev`)?.ino;
  if (hostInode !== undefined && hostInode !== host.stat(`${OWN_FOLDER}/dev`)?.ino && host.roots.sysfs !== '/sys')
    return false;
  const own = (host.read(`${OWN_FOLDER}/dev`) ?? '').split('\n').slice(2, -1);
  const shown = host.list('/sys/class/net').filter((name) => name !== 'bonding_masters');
  return (
    own
      .map((line) => line.slice(0, line.lastIndexOf(':')).trim())
      .sort()
      .join() === shown.join()
  );
}

export function netFilePath(host: Host, name: string): string {
  return isOwnNetwork(host) || !host.exists(`${HOST_FOLDER}/${name}`)
    ? `${OWN_FOLDER}/${name}`
    : `${HOST_FOLDER}/${name}`;
}

export function parseNetFile<Facts>(host: Host, name: string, parser: Parser<Facts>): Facts | undefined {
  return host.parse(netFilePath(host, name), parser);
}

/** Like `parseNetFile`, for tables that are seldom needed and can be very large. */
export function parseNetTable<Row>(host: Host, name: string, parser: Parser<Row[]>): Row[] {
  const path = netFilePath(host, name);
  const bytes = host.readBytes(path, MAX_TABLE_BYTES);
  return bytes === undefined ? [] : parser(bytesToText(bytes), (problem) => host.fault(path, problem));
}
