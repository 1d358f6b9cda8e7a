// /proc/sys, by the names that sysctl(8) uses.
import type { Host } from '../../host/host.js';
import { quote } from '../../text/quote.js';
import { splitFields } from '../parse/table.js';

export interface SysctlKey {
  /** As it was written. */
  readonly name: string;
  readonly path: string;
}

const MAX_NAME_LENGTH = 255;
const PATH_PART = /^(?!\.\.?$)[\w.:@+-]+$/;

/** Between the folder and the setting there is only an interface's name, so dots there are part of it. */
const PER_INTERFACE = /^net\.(\w+)\.(conf|neigh)\.(.+)\.([^./]+)$/;

/** tcp_fastopen_key, netdev_rss_key, stable_secret, fib_multipath_hash_seed and their like. */
const SECRET = /[/_-](key|secret|seed|password|token)$/i;

/** Throws for a name that is malformed, leads out of /proc/sys or stands for a secret. */
export function sysctlKey(name: string): SysctlKey {
  if (name.length > MAX_NAME_LENGTH) throw new Error(`a sysctl name has at most ${MAX_NAME_LENGTH} characters`);
  const parts = pathParts(name);
  if (parts.length < 2 || !parts.every((part) => PATH_PART.test(part))) {
    throw new Error(`${quote(name)} is not a sysctl name such as vm.swappiness`);
  }
  const path = `/proc/sys/${parts.join('/')}`;
  if (SECRET.test(path)) throw new Error(`${quote(name)} holds a secret, which the agent does not read`);
  return { name, path };
}

/** As in sysctl.d(5): the first separator says which is in use, and among dots a slash stands for a dot. */
function pathParts(name: string): string[] {
  if (/^[^.]*\//.test(name)) return name.split('/');
  const perInterface = PER_INTERFACE.exec(name);
  const parts = perInterface === null ? name.split('.') : ['net', ...perInterface.slice(1)];
  return parts.map((part) => part.replaceAll('/', '.'));
}

/** One space between fields, where the kernel has tabs and people have anything. */
export function normaliseSysctlValue(text: string): string {
  return splitFields(text).join(' ');
}

export function readSysctl(host: Host, { path }: SysctlKey): string | undefined {
  return host.parse(path, normaliseSysctlValue);
}

/** A value as it may be shown. The arguments of a core dump handler can hold an upload address or a token. */
export function publicSysctlValue({ path }: SysctlKey, value: string): string {
  return path === '/proc/sys/kernel/core_pattern' ? (/^\| ?\S*/.exec(value)?.[0] ?? value) : value;
}
