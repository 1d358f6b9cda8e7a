import type { Resolver } from '../../facts/network.js';
import type { Host } from '../../host/host.js';
import { decodeSavedText } from '../../text/decode.js';

const MAX_RESOLV_CONF_BYTES = 64 * 1024;
const SYSTEMD_STUB = '127.0.0.53';

/** Behind systemd-resolved's stub, the servers that it forwards to. */
export function readResolver(host: Host): Resolver {
  const resolver = readResolvConf(host, '/etc/resolv.conf');
  if (resolver.servers.join() !== SYSTEMD_STUB) return resolver;
  const { servers } = readResolvConf(host, '/run/systemd/resolve/resolv.conf');
  return servers.length > 0 ? { ...resolver, servers } : resolver;
}

/** As resolv.conf(5) says: a keyword starts its line, and the last of `domain` and `search` holds. */
function readResolvConf(host: Host, path: string): Resolver {
  const text = decodeSavedText(host.readBytes(path, MAX_RESOLV_CONF_BYTES) ?? Buffer.alloc(0));
  const values = (pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, value = '']) => value);
  const domain = values(/^(?:domain|search)[ \t]+([^\s#;]+)/gm).at(-1);
  return { domain: domain === '.' ? undefined : domain, servers: values(/^nameserver[ \t]+([^\s#;]+)/gm) };
}

/** The other names on the lines of /etc/hosts that have this one. No name server is asked. */
export function readHostAliases(host: Host, hostName: string): string[] {
  const lines = (host.read('/etc/hosts') ?? '').split('\n').filter((line) => line.includes(hostName));
  const entries = lines.map((line) => line.replace(/#.*/s, '').trim().split(/\s+/).slice(1));
  const names = entries.filter((entry) => entry.includes(hostName)).flat();
  return [...new Set(names)].filter((name) => name !== hostName && !/^(?:localhost|ip6-)/.test(name));
}
