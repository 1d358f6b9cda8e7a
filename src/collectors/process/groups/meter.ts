import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import {
  countDescriptors,
  readDescriptorLimit,
  readTaskIo,
  readTaskStatus,
} from '../../../linux/process/process-files.js';
import { readThreads } from '../../../linux/process/process-scan.js';
import { addCounts, noCounts, Odometer, SWITCHES, WORK, type Counts } from './counts.js';
import { countsOf, ThreadMeter, waitChannelOf, type ThreadReading } from './thread-meter.js';

export interface ProcessReading {
  /** Since the last reading. */
  readonly increase: Counts;
  readonly threads: readonly ThreadReading[];
  readonly swappedBytes: number | undefined;
  readonly openDescriptors: number | undefined;
  readonly descriptorRatio: number | undefined;
}

/** Reads one process, again and again. */
export class ProcessMeter {
  private readonly odometer: Odometer;
  /** By thread ID and start. Undefined while the process has only one thread. */
  private threadMeters: Map<string, ThreadMeter> | undefined;
  private wasRead = false;

  /** `isNewborn`: it started after the last collection, so all that it has done counts. */
  constructor(private readonly isNewborn: boolean) {
    this.odometer = new Odometer(isNewborn);
  }

  async read(host: Host, task: Task, withThreadIo: boolean): Promise<ProcessReading> {
    const folder = `/proc/${task.pid}`;
    const status = readTaskStatus(host, folder);
    const own = this.odometer.advance(countsOf(task, status, readTaskIo(host, folder)));
    if (task.threadCount <= 1) this.threadMeters = undefined;
    const found = task.threadCount > 1 ? await this.readEachThread(host, task, withThreadIo) : [];
    const threads =
      found.length > 0
        ? found
        : [{ name: task.name, state: task.state, waitChannel: waitChannelOf(host, folder, task), increase: own }];
    this.wasRead = true;

    const increase = noCounts();
    addCounts(increase, own, WORK);
    for (const thread of threads) addCounts(increase, thread.increase, SWITCHES);
    if (task.isKernelThread || (task.state === 'Z' && task.threadCount <= 1)) {
      return { increase, threads, swappedBytes: 0, openDescriptors: 0, descriptorRatio: 0 };
    }
    const openDescriptors = countDescriptors(host, task.pid);
    const limit = openDescriptors === undefined ? undefined : readDescriptorLimit(host, task.pid);
    const descriptorRatio = openDescriptors !== undefined && limit ? openDescriptors / limit : undefined;
    return { increase, threads, swappedBytes: status.swappedBytes, openDescriptors, descriptorRatio };
  }

  private async readEachThread(host: Host, { pid }: Task, withIo: boolean): Promise<ThreadReading[]> {
    const meters = new Map<string, ThreadMeter>();
    const readings: ThreadReading[] = [];
    for (const thread of await readThreads(host, pid)) {
      const key = `${thread.pid} ${thread.startTicks}`;
      const isNewborn = this.wasRead ? thread.pid !== pid : this.isNewborn;
      const meter = this.threadMeters?.get(key) ?? new ThreadMeter(isNewborn);
      meters.set(key, meter);
      readings.push(meter.read(host, `/proc/${pid}/task/${thread.pid}`, thread, withIo));
      await host.pause();
    }
    if (readings.length > 0) this.threadMeters = meters;
    return readings;
  }
}
