// The files whose reading takes the lock on a process's memory map. A process that is stuck while it holds that lock,
// as on a dead NFS mount, blocks every reader, so they are read off the event loop.
import type { MemoryRegion, NodePages } from '../../facts/process.js';
import type { Host } from '../../host/host.js';
import { MAX_HOST_FILE_BYTES } from '../../host/read.js';
import { numberAfter } from './process-files.js';
import { matchLines } from '../parse/table.js';
import { kibibytes, nonEmpty } from '../parse/values.js';

/** Each stuck read holds a thread of the pool that statfs and the sensors also need. */
const MAX_STUCK_READS = 8;
const CONCURRENT_READS = 8;
const MAX_COMMAND_LINE_BYTES = 256 * 1024;

const proportional = numberAfter('Pss:');
const proportionalSwapped = numberAfter('SwapPss:');
const locked = numberAfter('Locked:');

/** Each page is divided among the processes that share it, so these add up over processes. */
export interface MemoryShare {
  readonly proportionalBytes: number | undefined;
  readonly proportionalSwappedBytes: number | undefined;
  readonly lockedBytes: number | undefined;
}

const REGION = /^([\da-f]{1,16})-([\da-f]{1,16}) (\S{4}) ([\da-f]{1,16}) \S+ \d+(?: +([^ ].*)?)?$/s;

function parseRegions(text: string): MemoryRegion[] {
  return matchLines(text, REGION).map(([, start = '', end = '', permissions = '', offset = '', path]) => ({
    startAddress: start,
    sizeBytes: Number(BigInt(`0x${end}`) - BigInt(`0x${start}`)),
    permissions,
    offsetBytes: parseInt(offset, 16),
    path: nonEmpty(path),
  }));
}

/** Lines such as `7f60 default file=/lib/libc.so mapped=9 N0=6 N1=3 kernelpagesize_kB=4`. */
function parseNodePages(text: string): NodePages[] {
  const nodes = new Map<number, NodePages>();
  for (const line of text.split('\n').slice(0, -1)) {
    const pageBytes = kibibytes(/ kernelpagesize_kB=(\d+)/.exec(line)?.[1]);
    for (const [, nodeText, pagesText] of line.matchAll(/ N(\d{1,9})=(\d{1,20})\b/g)) {
      const [node, pages] = [Number(nodeText), Number(pagesText)];
      const sum = nodes.get(node);
      const sizeBytes = pageBytes === undefined ? undefined : (sum?.sizeBytes ?? 0) + pages * pageBytes;
      nodes.set(node, { node, pages: (sum?.pages ?? 0) + pages, sizeBytes });
    }
  }
  return [...nodes.values()].sort((a, b) => a.node - b.node);
}

/** Remembers the processes that are stuck, and asks them nothing more until they answer. */
export class ProcessMemoryReader {
  /** The pending path, by PID. */
  private readonly stuck = new Map<number, string>();

  /** Empty for a kernel thread or a zombie. Undefined where there is no answer. */
  async commandLine(host: Host, pid: number): Promise<string[] | undefined> {
    const words = (await this.read(host, pid, 'cmdline', MAX_COMMAND_LINE_BYTES))?.split('\0');
    // A process that has rewritten its title leaves the rest of the space filled with NULs.
    return words?.slice(0, words.findLastIndex((word) => word !== '') + 1);
  }

  /** Needs Linux 4.14. */
  async share(host: Host, pid: number): Promise<MemoryShare> {
    const text = (await this.read(host, pid, 'smaps_rollup')) ?? '';
    return {
      proportionalBytes: kibibytes(proportional(text)),
      proportionalSwappedBytes: kibibytes(proportionalSwapped(text)),
      lockedBytes: kibibytes(locked(text)),
    };
  }

  async regions(host: Host, pid: number): Promise<MemoryRegion[] | undefined> {
    const text = await this.read(host, pid, 'maps');
    return text === undefined ? undefined : parseRegions(text);
  }

  async nodePages(host: Host, pid: number): Promise<NodePages[] | undefined> {
    const text = await this.read(host, pid, 'numa_maps');
    return text === undefined ? undefined : parseNodePages(text);
  }

  private async read(
    host: Host,
    pid: number,
    file: string,
    maxBytes = MAX_HOST_FILE_BYTES,
  ): Promise<string | undefined> {
    for (const [stuckPid, path] of this.stuck) if (!host.isHung(path)) this.stuck.delete(stuckPid);
    if (this.stuck.has(pid)) return undefined;
    const path = `/proc/${pid}/${file}`;
    if (this.stuck.size >= MAX_STUCK_READS || performance.now() >= host.deadlineMillis) {
      host.fault(`/proc/PID/${file}`, 'not read: out of time, or too many processes are stuck');
      return undefined;
    }
    const text = await host.readSlow(path, maxBytes);
    if (host.isHung(path)) this.stuck.set(pid, path);
    return text;
  }
}

/** Visits a few items at a time: each of these reads waits for several turns of the pool and the event loop. */
export async function inBatches<Item>(
  host: Host,
  items: readonly Item[],
  visit: (item: Item) => Promise<void>,
): Promise<void> {
  for (let first = 0; first < items.length; first += CONCURRENT_READS) {
    await Promise.all(items.slice(first, first + CONCURRENT_READS).map(visit));
    await host.pause();
  }
}
