import { lstatSync, readlinkSync } from 'node:fs';
import { posix } from 'node:path';
import { textToBytes } from '../text/bytes.js';
import type { NativePath } from './read.js';

/** Where the host's filesystems are mounted, as this process sees them. */
export interface Roots {
  readonly rootfs: string;
  readonly procfs: string;
  readonly sysfs: string;
  readonly udevData: string;
}

export const DEFAULT_ROOTS: Roots = { rootfs: '/', procfs: '/proc', sysfs: '/sys', udevData: '/run/udev/data' };

const SEPARATE_ROOTS = ['procfs', 'sysfs', 'udevData'] as const;
const MAX_SYMLINK_HOPS = 40;
const PATH_MAX = 4096;

export function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');
}

export function nativePath(path: string): NativePath {
  return path.isWellFormed() ? path : textToBytes(path);
}

/**
 * Turns a path as the host spells it (`/proc/stat`, `/etc/os-release`) into one that this process can open. A path that
 * leads into one of the `avoided` mounts becomes the empty one, which does not exist.
 */
export function locate(roots: Roots, path: string, avoided: readonly string[], followLast = true): NativePath {
  if (roots.procfs === '/proc' && path.startsWith('/proc/')) return nativePath(path);
  for (const root of SEPARATE_ROOTS) {
    if (isWithin(path, DEFAULT_ROOTS[root])) return nativePath(roots[root] + path.slice(DEFAULT_ROOTS[root].length));
  }
  if (roots.rootfs === '/' && avoided.length === 0) return nativePath(path);
  return nativePath(resolveInside(roots.rootfs === '/' ? '' : roots.rootfs, path, followLast, avoided));
}

/** The kernel would resolve an absolute link such as /etc/resolv.conf against the container's root, not the host's. */
function resolveInside(prefix: string, path: string, followLast: boolean, avoided: readonly string[]): string {
  // The kernel refuses it without a look-up, so it is not worth a call for each of its names.
  if (path.length >= PATH_MAX) return prefix + path;
  const remaining = path.split('/');
  let resolved = '/';
  let hops = 0;
  for (let name = remaining.shift(); name !== undefined; name = remaining.shift()) {
    const next = posix.join(resolved, name);
    if (next !== '/' && avoided.includes(prefix + next)) return '';
    const isFollowed = next !== '/' && hops < MAX_SYMLINK_HOPS && (followLast || remaining.length > 0);
    const target = isFollowed ? linkTarget(prefix + next) : undefined;
    if (target === undefined) {
      resolved = next;
    } else {
      hops++;
      if (target.startsWith('/')) resolved = '/';
      remaining.unshift(...target.split('/'));
    }
  }
  return prefix + resolved;
}

function linkTarget(path: string): string | undefined {
  try {
    // Asking first spares an exception for each of the many names that are no link.
    const isLink = lstatSync(nativePath(path), { throwIfNoEntry: false })?.isSymbolicLink() === true;
    return isLink ? readlinkSync(nativePath(path)) : undefined;
  } catch {
    return undefined;
  }
}
