import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import {
  readTaskIo,
  readTaskStatus,
  readWaitChannel,
  type TaskIo,
  type TaskStatus,
} from '../../../linux/process/process-files.js';
import { Odometer, type Counts } from './counts.js';

export interface ThreadReading {
  readonly name: string;
  readonly state: string;
  readonly waitChannel: string | undefined;
  readonly increase: Counts;
}

const NO_IO: TaskIo = { readBytes: undefined, writtenBytes: undefined };

/** Reads one thread, again and again. Most sleep from one scrape to the next, and then half of their files are spared. */
export class ThreadMeter {
  private readonly odometer: Odometer;
  private last: { readonly status: TaskStatus; readonly io: TaskIo; readonly waitChannel?: string } | undefined;

  constructor(isNewborn: boolean) {
    this.odometer = new Odometer(isNewborn);
  }

  read(host: Host, folder: string, thread: Task, withIo: boolean): ThreadReading {
    const status = readTaskStatus(host, folder);
    const same = this.last !== undefined && hasSlept(thread, this.last.status, status) ? this.last : undefined;
    const io = same?.io ?? (withIo ? readTaskIo(host, folder) : NO_IO);
    // The kernel names no channel until it has taken the thread off its run queue, which it may put off.
    const waitChannel = same?.waitChannel ?? waitChannelOf(host, folder, thread);
    this.last = { status, io, waitChannel };
    const increase = this.odometer.advance(countsOf(thread, status, io));
    return { name: thread.name, state: thread.state, waitChannel, increase };
  }
}

/** A thread that is off the CPU now, and has not left it once more, has done no I/O and waits where it did. */
function hasSlept({ state }: Task, before: TaskStatus, now: TaskStatus): boolean {
  return (
    state !== 'R' &&
    now.voluntarySwitches !== undefined &&
    now.voluntarySwitches === before.voluntarySwitches &&
    now.involuntarySwitches === before.involuntarySwitches
  );
}

export function waitChannelOf(host: Host, folder: string, { state }: Task): string | undefined {
  return state === 'R' ? undefined : readWaitChannel(host, folder);
}

export function countsOf(task: Task, status: TaskStatus, { readBytes, writtenBytes }: TaskIo): Counts {
  const { userTicks, systemTicks, minorFaults, majorFaults } = task;
  const { voluntarySwitches, involuntarySwitches } = status;
  return {
    userTicks,
    systemTicks,
    minorFaults,
    majorFaults,
    readBytes,
    writtenBytes,
    voluntarySwitches,
    involuntarySwitches,
  };
}
