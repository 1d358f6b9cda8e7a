import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import { countDescriptors, readDescriptorLimit } from '../../../linux/process/process-files.js';
import type { MemoryShare } from '../../../linux/process/process-memory.js';
import { readThreads } from '../../../linux/process/process-scan.js';
import { addCounts, noCounts, SWITCHES, WORK, type Counts } from './counts.js';
import { TaskMeter, type TaskReading } from './task-meter.js';

interface Descriptors {
  readonly openDescriptors: number | undefined;
  readonly descriptorRatio: number | undefined;
}

export interface ProcessReading extends Descriptors {
  /** Since the last reading. */
  readonly increase: Counts;
  /** It has not run since then, so each increase is 0. */
  readonly isIdle: boolean;
  readonly threads: readonly TaskReading[];
  readonly swappedBytes: number | undefined;
}

/** Reads one process, again and again. */
export class ProcessMeter {
  /** Its share of memory, which the grouper reads less often. */
  share: { readonly bytes: MemoryShare; readonly task: Task; readonly readAtMillis: number } | undefined;
  private readonly own: TaskMeter;
  /** By thread ID and start. Empty while the process has only one thread. */
  private threadMeters = new Map<string, TaskMeter>();
  private last:
    | {
        readonly task: Task;
        readonly threads: readonly Task[];
        readonly descriptors: Descriptors;
        idleReading?: ProcessReading;
      }
    | undefined;

  /** `isNewborn`: it started after the last collection, so all that it has done counts. */
  constructor(private readonly isNewborn: boolean) {
    this.own = new TaskMeter(isNewborn);
  }

  discountChild(child: ProcessMeter): void {
    this.own.odometer.discountChild(child.own.odometer);
  }

  /** Most processes have slept since the last collection, and cost no file and no promise. */
  read(host: Host, task: Task, withThreadIo: boolean): ProcessReading | Promise<ProcessReading> {
    const idleReading = this.last?.task === task ? this.last.idleReading : undefined;
    return idleReading ?? this.readAnew(host, task, withThreadIo);
  }

  private async readAnew(host: Host, task: Task, withThreadIo: boolean): Promise<ProcessReading> {
    const same = this.last?.task === task ? this.last : undefined;
    const own = this.own.read(host, `/proc/${task.pid}`, task);
    const tasks = same?.threads ?? (task.threadCount > 1 ? await readThreads(host, task.pid) : []);
    const threads = tasks.length > 0 ? await this.readEachThread(host, task, tasks, withThreadIo) : [own];
    if (task.threadCount <= 1) this.threadMeters.clear();

    const increase = noCounts();
    addCounts(increase, own.increase, WORK);
    for (const thread of threads) addCounts(increase, thread.increase, SWITCHES);
    const isEmpty = task.isKernelThread || (task.state === 'Z' && task.threadCount <= 1);
    const descriptors =
      same?.descriptors ?? (isEmpty ? { openDescriptors: 0, descriptorRatio: 0 } : readDescriptors(host, task.pid));
    const [{ openDescriptors, descriptorRatio }, swappedBytes] = [descriptors, isEmpty ? 0 : own.swappedBytes];
    const reading = { increase, isIdle: same !== undefined, threads, swappedBytes, openDescriptors, descriptorRatio };
    this.last = { task, threads: tasks, descriptors, idleReading: same && reading };
    return reading;
  }

  private async readEachThread(
    host: Host,
    { pid }: Task,
    threads: readonly Task[],
    withIo: boolean,
  ): Promise<TaskReading[]> {
    const meters = new Map<string, TaskMeter>();
    const readings: TaskReading[] = [];
    for (const thread of threads) {
      const key = `${thread.pid} ${thread.startTicks}`;
      const meter = this.threadMeters.get(key) ?? new TaskMeter(this.last ? thread.pid !== pid : this.isNewborn);
      meters.set(key, meter);
      readings.push(meter.read(host, `/proc/${pid}/task/${thread.pid}`, thread, withIo));
      await host.pause();
    }
    this.threadMeters = meters;
    return readings;
  }
}

function readDescriptors(host: Host, pid: number): Descriptors {
  const openDescriptors = countDescriptors(host, pid);
  const limit = openDescriptors === undefined ? undefined : readDescriptorLimit(host, pid);
  return {
    openDescriptors,
    descriptorRatio: openDescriptors !== undefined && limit ? openDescriptors / limit : undefined,
  };
}
