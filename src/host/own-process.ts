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

type LimitTitle = 'Max open files' | 'Max address space';

/** The row of /proc/PID/limits with this title. */
function limitsOf(pid: number | 'self', title: LimitTitle): { soft?: number; hard?: number } {
  const text = attempt(() => readFileSync(`/proc/${pid}/limits`, 'latin1')) ?? '';
  const words = new RegExp(`^${title} +(\\w+) +(\\w+)`, 'm').exec(text)?.slice(1) ?? [];
  const [soft, hard] = words.map((word) => (word === 'unlimited' ? 2 ** 64 : Number(word)));
  return { soft, hard };
}

export function ownLimit(title: LimitTitle): number | undefined {
  return limitsOf('self', title).soft;
}

/**
 * The soft limit that the process was started with. Node.js raises it to the hard one before any script runs, so it is
 * taken from the parent. Undefined where the parent is seen to give its children other limits than its own.
 */
export function inheritedOpenFilesLimit(): number | undefined {
  const { soft, hard } = limitsOf(process.ppid, 'Max open files');
  const parentName = attempt(() => readFileSync(`/proc/${process.ppid}/comm`, 'latin1'));
  return hard === limitsOf('self', 'Max open files').hard && parentName !== 'systemd\n' ? soft : undefined;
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
