// The small files of a process or thread. None takes the lock on its memory map; see process-memory.ts for those.
import type { Host } from '../../host/host.js';
import { matchLines } from '../parse/table.js';
import { decimal, kibibytes } from '../parse/values.js';

/** The number after `key` at the start of a line. A search costs far less than splitting the sixty lines of `status`. */
export function numberAfter(key: string): (text: string) => string | undefined {
  const pattern = new RegExp(`\\n${key}[ \\t]+(\\d+)\\s`);
  return (text) => pattern.exec(text)?.[1];
}

const PROCFS_BLOCK_BYTES = 1024;

const effectiveUser = numberAfter('Uid:\\t\\d+');
const swapped = numberAfter('VmSwap:');
const voluntarySwitches = numberAfter('voluntary_ctxt_switches:');
const involuntarySwitches = numberAfter('nonvoluntary_ctxt_switches:');
const readBytes = numberAfter('read_bytes:');
const writtenBytes = numberAfter('write_bytes:');
const [readCharacters, writtenCharacters] = [numberAfter('rchar:'), numberAfter('wchar:')];
const openFilesLimit = numberAfter('Max open files');

export interface TaskStatus {
  /** The effective one. */
  readonly userId: number | undefined;
  readonly swappedBytes: number | undefined;
  /** Of one thread: in a process's own file, of its first. */
  readonly voluntarySwitches: number | undefined;
  readonly involuntarySwitches: number | undefined;
}

/** `folder` is /proc/PID or /proc/PID/task/TID. */
export function readTaskStatus(host: Host, folder: string): TaskStatus {
  const text = host.read(`${folder}/status`) ?? '';
  return {
    userId: decimal(effectiveUser(text)),
    swappedBytes: kibibytes(swapped(text)),
    voluntarySwitches: decimal(voluntarySwitches(text)),
    involuntarySwitches: decimal(involuntarySwitches(text)),
  };
}

/** Bytes to and from storage. */
export interface TaskIo {
  readonly readBytes: number | undefined;
  readonly writtenBytes: number | undefined;
}

export function readTaskIo(host: Host, folder: string): TaskIo {
  const text = host.read(`${folder}/io`) ?? '';
  return { readBytes: decimal(readBytes(text)), writtenBytes: decimal(writtenBytes(text)) };
}

/** Bytes that it passed to read and write calls, be it for storage, the page cache, a pipe or a socket. */
export function readTaskTransfers(host: Host, folder: string): TaskIo {
  const text = `\n${host.read(`${folder}/io`) ?? ''}`;
  return { readBytes: decimal(readCharacters(text)), writtenBytes: decimal(writtenCharacters(text)) };
}

/** The kernel function in which a task sleeps. The file says 0 while it runs, and to those who may not know. */
export function readWaitChannel(host: Host, folder: string): string | undefined {
  const name = host.read(`${folder}/wchan`);
  return name === '' || name === '0' ? undefined : name;
}

/** The soft limit. */
export function readDescriptorLimit(host: Host, pid: number): number | undefined {
  return decimal(openFilesLimit(host.read(`/proc/${pid}/limits`) ?? ''));
}

/** Undefined where there are none or they may not be seen, which look the same. */
export function countDescriptors(host: Host, pid: number): number | undefined {
  const path = `/proc/${pid}/fd`;
  const folder = host.stat(path);
  if (folder === undefined) return undefined;
  // Since Linux 6.2 the folder's size is the count, for any user. That holds for no copy of procfs.
  const isCounted = folder.size > 0 && folder.blksize === PROCFS_BLOCK_BYTES && folder.blocks === 0;
  return isCounted ? folder.size : host.list(path).length || undefined;
}

/** Its path in each hierarchy, in the kernel's order. */
export function readCgroupPaths(host: Host, pid: number): string[] {
  const text = host.read(`/proc/${pid}/cgroup`) ?? '';
  return matchLines(text, /^\d+:[^:]*:(.*)/s).map(([, path = '']) => path);
}
