// The mount table also lists what no path leads to. statfs would answer for the mount that covers it.
import { groupBy } from '../../facts/group-by.js';
import type { MountinfoEntry } from './mountinfo.js';

/** Leaves out each mount that another covers, and the mounts inside it. */
export function visibleMounts(table: readonly MountinfoEntry[]): MountinfoEntry[] {
  const buried = buriedMounts(table);
  const topmost = new Map<string, MountinfoEntry>();
  for (const entry of table.filter((other) => !buried.has(other))) {
    const other = topmost.get(entry.mountPoint);
    // The later line is on top, unless the earlier one was moved onto it.
    if (other?.parentId !== entry.id || other.id === entry.id) topmost.set(entry.mountPoint, entry);
  }
  return [...topmost.values()];
}

/** Those beneath a mount on one of the folders above them, as /boot/efi is when /boot is mounted after it. */
function buriedMounts(table: readonly MountinfoEntry[]): Set<MountinfoEntry> {
  const children = groupBy(table, ({ parentId }) => parentId);
  const buried = new Set<MountinfoEntry>();
  for (const parent of new Map(table.map((entry) => [entry.id, entry])).values()) {
    const siblings = children.get(parent.id) ?? [];
    const lineByPoint = new Map(siblings.map(({ mountPoint }, line) => [mountPoint, line]));
    siblings.forEach((entry, line) => {
      const covers = (folder: string): boolean =>
        folder === parent.mountPoint ? lineByPoint.has(folder) : (lineByPoint.get(folder) ?? -1) > line;
      if (foldersAbove(entry.mountPoint).some(covers)) buried.add(entry);
    });
  }
  // The loop goes on over what it adds.
  for (const { id } of buried) for (const child of children.get(id) ?? []) buried.add(child);
  return buried;
}

/** Without `/`: paths are resolved from the process's root, so a mount on top of that covers nothing. */
function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf('/', 1); end > 0; end = path.indexOf('/', end + 1)) folders.push(path.slice(0, end));
  return folders;
}
