// What systemd's sandbox options (systemd.exec(5)) do to a service's mount table, for when PID 1's cannot be read.
import { posix } from 'node:path';
import type { MountinfoEntry } from './mountinfo.js';

/** InaccessiblePaths=, the folder for `systemctl bind`, and PrivateTmp=. */
const SANDBOX_ROOT = /\/systemd\/(?:inaccessible|propagate)\/|\/systemd-private-/;

/**
 * The host's mounts, as far as a sandbox's table shows them. A sandbox makes mounts read-only whatever they are on the
 * host, so only a superblock can say that. A table that is no sandbox's stays as it is.
 */
export function withoutSandbox(table: readonly MountinfoEntry[]): readonly MountinfoEntry[] {
  const root = table.find(({ mountPoint }) => mountPoint === '/');
  const isRootMadeReadOnly = root?.mountOptions.includes('ro') === true && root.superblockOptions.includes('rw');
  if (root?.isSlave !== true && !isRootMadeReadOnly) return table;
  const byId = new Map(table.map((entry) => [entry.id, entry]));
  return table
    .filter((entry) => !SANDBOX_ROOT.test(entry.root) && !isBoundOntoItself(entry, byId.get(entry.parentId)))
    .map((entry) => ({
      ...entry,
      mountOptions: entry.mountOptions.map((option) => (option === 'ro' ? 'rw' : option)),
    }));
}

/** That is how a sandbox gives one folder other options than the rest of its filesystem. */
function isBoundOntoItself(entry: MountinfoEntry, parent: MountinfoEntry | undefined): boolean {
  if (parent?.deviceNumber !== entry.deviceNumber || parent.mountPoint === entry.mountPoint) return false;
  return entry.root === posix.join(parent.root, entry.mountPoint.slice(parent.mountPoint.length));
}
