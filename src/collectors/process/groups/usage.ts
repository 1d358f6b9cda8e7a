import type { Task } from '../../../facts/process.js';
import type { MemoryShare } from '../../../linux/process/process-memory.js';
import { plus } from './counts.js';
import type { ProcessReading } from './meter.js';

const STATE_NAMES = new Map([
  ['R', 'Running'],
  ['S', 'Sleeping'],
  ['D', 'Waiting'],
  ['Z', 'Zombie'],
]);
const OTHER_STATE = 'Other';

/** A group's gauges in one collection. What none of its processes may be asked is undefined. */
export class GroupUsage {
  processCount = 0;
  threadCount = 0;
  residentBytes = 0;
  virtualBytes = 0;
  swappedBytes: number | undefined;
  proportionalBytes: number | undefined;
  proportionalSwappedBytes: number | undefined;
  lockedBytes: number | undefined;
  openDescriptors: number | undefined;
  worstDescriptorRatio: number | undefined;
  oldest: Task | undefined;
  readonly threadsByState = new Map([...STATE_NAMES.values(), OTHER_STATE].map((name) => [name, 0]));
  readonly threadsByWaitChannel = new Map<string, number>();

  /** Of a group without processes, everything is known. */
  static empty(withShares: boolean): GroupUsage {
    const usage = new GroupUsage();
    usage.swappedBytes = usage.openDescriptors = usage.worstDescriptorRatio = 0;
    if (withShares) usage.addShare(NO_SHARE);
    return usage;
  }

  addProcess(task: Task, { threads, swappedBytes, openDescriptors, descriptorRatio }: ProcessReading): void {
    this.processCount++;
    this.threadCount += task.threadCount;
    this.residentBytes += task.residentBytes;
    this.virtualBytes += task.virtualBytes;
    this.swappedBytes = plus(this.swappedBytes, swappedBytes);
    this.openDescriptors = plus(this.openDescriptors, openDescriptors);
    if (descriptorRatio !== undefined) {
      this.worstDescriptorRatio = Math.max(this.worstDescriptorRatio ?? 0, descriptorRatio);
    }
    if (task.startTicks < (this.oldest?.startTicks ?? Infinity)) this.oldest = task;
    for (const { state, waitChannel } of threads) {
      increment(this.threadsByState, STATE_NAMES.get(state) ?? OTHER_STATE);
      if (waitChannel !== undefined) increment(this.threadsByWaitChannel, waitChannel);
    }
  }

  addShare(share: MemoryShare): void {
    this.proportionalBytes = plus(this.proportionalBytes, share.proportionalBytes);
    this.proportionalSwappedBytes = plus(this.proportionalSwappedBytes, share.proportionalSwappedBytes);
    this.lockedBytes = plus(this.lockedBytes, share.lockedBytes);
  }
}

export const NO_SHARE: MemoryShare = { proportionalBytes: 0, proportionalSwappedBytes: 0, lockedBytes: 0 };

function increment(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
