// The mounts that /etc/fstab promises, as fstab(5) and systemd.mount(5) read it.
import { posix } from 'node:path';
import type { Host } from '../../host/host.js';
import { unescapeOctal } from '../../text/octal.js';
import { readMounts } from './mounts.js';

const MAX_SYMLINK_HOPS = 40;

/** Without swap, and without what is mounted only by hand. `mount -a` passes over a bad line too. */
function parseFstab(text: string): string[] {
  return text.split('\n').flatMap((line) => {
    const [source = '', target = '', type, options = ''] = line.trim().split(/[ \t]+/);
    if (source.startsWith('#') || !target.startsWith('/') || [undefined, 'swap', 'ignore'].includes(type)) return [];
    const words = options.split(',');
    // systemd ignores noauto beside an automount.
    const isManual = words.lastIndexOf('noauto') > words.lastIndexOf('auto') && !words.includes('x-systemd.automount');
    return isManual ? [] : posix.resolve(unescapeOctal(target));
  });
}

/** The kernel lists a mount under the path that the links lead to. `readLink` enters no mount that could hang. */
function followLinks(host: Host, path: string): string {
  const remaining = path.split('/');
  let [resolved, hops] = ['/', 0];
  for (let name = remaining.shift(); name !== undefined; name = remaining.shift()) {
    const next = posix.join(resolved, name);
    const target = hops < MAX_SYMLINK_HOPS ? host.readLink(next) : undefined;
    if (target === undefined) {
      resolved = next;
      continue;
    }
    hops++;
    if (target.startsWith('/')) resolved = '/';
    remaining.unshift(...target.split('/'));
  }
  return resolved;
}

/** An automount point that is ready is in the mount table, and so counts as mounted. None where that table is unknown. */
export function readPromisedMounts(host: Host): { readonly mountPoint: string; readonly isMounted: boolean }[] {
  const promised = host.parse('/etc/fstab', parseFstab) ?? [];
  const mounted = new Set(promised.length === 0 ? [] : readMounts(host).map(({ mountPoint }) => mountPoint));
  if (mounted.size === 0) return [];
  return promised.map((mountPoint) => ({
    mountPoint,
    isMounted: mounted.has(mountPoint) || mounted.has(followLinks(host, mountPoint)),
  }));
}
