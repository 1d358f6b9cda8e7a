import { BlockList, isIP } from 'node:net';
import { strictly, type Variables } from '../variables.js';

/** The proxy that the environment names for this endpoint's scheme, unless NO_PROXY exempts the endpoint. */
export function chooseProxy(endpoint: URL, variables: Variables): URL | undefined {
  const exemptions = variables.read(['no_proxy', 'NO_PROXY'], (text) => text.toLowerCase().split(/[\s,]+/));
  if (exemptions?.some((entry) => exempts(entry, endpoint)) === true) return undefined;
  const name = endpoint.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  return variables.read([name, name.toUpperCase()], strictly(parseProxy));
}

/** The error does not quote the text, which may hold a password. */
function parseProxy(text: string): URL {
  const address = text.includes('://') ? text : `http://${text}`;
  if (URL.canParse(address) && /^https?:/i.test(address)) return new URL(address);
  throw new Error('expected an http or https URL, such as http://proxy:3128');
}

/** An entry is `*`, a range of addresses, or a host with an optional port. A domain covers its subdomains. */
function exempts(entry: string, endpoint: URL): boolean {
  const host = withoutBrackets(endpoint.hostname);
  if (entry === '*' || entry === host) return true;
  if (entry.includes('/')) return isInRange(host, entry);
  const [, name = '', port] = /^\*?\.?(.*?)(?::(\d+))?$/.exec(entry) ?? [];
  const endpointPort = endpoint.port || (endpoint.protocol === 'https:' ? '443' : '80');
  if (name === '' || (port !== undefined && port !== endpointPort)) return false;
  return host === withoutBrackets(name) || (isIP(host) === 0 && host.endsWith(`.${name}`));
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

function isInRange(host: string, range: string): boolean {
  const [, network = '', bits] = /^(.+)\/(\d+)$/.exec(range) ?? [];
  const version = isIP(network);
  if (version === 0 || version !== isIP(host) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(host, family);
}
