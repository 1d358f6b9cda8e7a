// The agent's own process: always the real /proc/self, wherever the host's procfs is mounted.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { libcPageSizeBytes } from './libc.js';

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The soft limit in the row of /proc/self/limits with this title. */
export function ownLimit(title: 'Max open files' | 'Max address space'): number | undefined {
  const limits = attempt(() => readFileSync('/proc/self/limits', 'latin1')) ?? '';
  const soft = new RegExp(`^${title} +(\\w+)`, 'm').exec(limits)?.[1];
  return soft === undefined ? undefined : soft === 'unlimited' ? 2 ** 64 : Number(soft);
}

/**
 * The soft limit that the process was started with. Node.js raises it to the hard one before any script runs, so it is
 * taken from the parent. Undefined where the parent is seen to give its children other limits than its own.
 */
export function inheritedOpenFilesLimit(): number | undefined {
  const read = (path: string): string => attempt(() => readFileSync(path, 'latin1')) ?? '';
  const limitsOf = (pid: number | 'self'): string[] =>
    /^Max open files +(\d+) +(\d+)/m.exec(read(`/proc/${pid}/limits`))?.slice(1) ?? [];
  const [soft, hard] = limitsOf(process.ppid);
  const isInherited =
    hard !== undefined && hard === limitsOf('self')[1] && read(`/proc/${process.ppid}/comm`) !== 'systemd\n';
  return isInherited ? Number(soft) : undefined;
}

let knownPageSizeBytes: number | undefined;

export function pageSizeBytes(): number {
  knownPageSizeBytes ??= libcPageSizeBytes() ?? firstMappingPageSizeBytes() ?? 4096;
  return knownPageSizeBytes;
}

function firstMappingPageSizeBytes(): number | undefined {
  const mappings = attempt(() => readFileSync('/proc/self/smaps', 'latin1')) ?? '';
  return Number(/^KernelPageSize: +(\d+) kB/m.exec(mappings)?.[1]) * 1024 || undefined;
}

export function ownMemory(): { readonly virtualBytes?: number; readonly residentBytes: number } {
  const [virtualPages, residentPages] = attempt(() => readFileSync('/proc/self/statm', 'utf8'))?.split(' ', 2) ?? [];
  if (residentPages === undefined) return { residentBytes: process.memoryUsage.rss() };
  return {
    virtualBytes: Number(virtualPages) * pageSizeBytes(),
    residentBytes: Number(residentPages) * pageSizeBytes(),
  };
}

export function ownOpenDescriptors(): number | undefined {
  // Since Linux 6.2 the folder's size is the count.
  return attempt(() => statSync('/proc/self/fd').size || readdirSync('/proc/self/fd').length - 1);
}
