import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import { readTaskIo, readTaskStatus, readWaitChannel } from '../../../linux/process/process-files.js';
import { Odometer, withoutIncrease, type Counts } from './counts.js';

export interface TaskReading {
  readonly name: string;
  readonly state: string;
  readonly waitChannel: string | undefined;
  readonly swappedBytes: number | undefined;
  /** Since the last reading. */
  readonly increase: Counts;
}

/** Reads one thread or process, again and again. No file is read of one that has not run. */
export class TaskMeter {
  readonly odometer: Odometer;
  private last: { readonly task: Task; readonly reading: TaskReading; idleReading?: TaskReading } | undefined;

  /** `isNewborn`: it started after the last collection, so all that it has done counts. */
  constructor(isNewborn: boolean) {
    this.odometer = new Odometer(isNewborn);
  }

  read(host: Host, folder: string, task: Task, withIo = true): TaskReading {
    const { last } = this;
    if (last?.task === task) {
      // The kernel names no channel until it has taken the task off its run queue, which it may put off.
      const { waitChannel, increase } = last.reading;
      return (last.idleReading ??= {
        ...last.reading,
        waitChannel: waitChannel ?? readWaitChannel(host, folder),
        increase: withoutIncrease(increase),
      });
    }
    const { name, state, userTicks, systemTicks, minorFaults, majorFaults } = task;
    const { voluntarySwitches, involuntarySwitches, swappedBytes } = readTaskStatus(host, folder);
    const io = withIo ? readTaskIo(host, folder) : undefined;
    const increase = this.odometer.advance({
      userTicks,
      systemTicks,
      minorFaults,
      majorFaults,
      readBytes: io?.readBytes,
      writtenBytes: io?.writtenBytes,
      voluntarySwitches,
      involuntarySwitches,
    });
    const reading = {
      name,
      state,
      swappedBytes,
      increase,
      waitChannel: state === 'R' ? undefined : readWaitChannel(host, folder),
    };
    this.last = { task, reading };
    return reading;
  }
}
