import type { Task } from '../../facts/process.js';
import { cpuClockOf } from '../../host/cpu-clock.js';
import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readTask } from './process-stat.js';

/** A task as it was last read. */
interface Seen {
  readonly task: Task;
  /** It changes whenever the task runs. Undefined where that cannot be told. */
  readonly clock: number | string | undefined;
  /** By thread ID. */
  threads?: Map<number, Seen>;
}

/** The names in a folder that are numbers, in ascending order. */
export function listIds(host: Host, folder: string): number[] {
  const ids = host.list(folder).map(Number).filter(Number.isInteger);
  return Array.from(Uint32Array.from(ids).sort());
}

/** The kernel can take a sleeping process's memory, and others can change its limits, so it is not trusted for ever. */
function lastScan(host: Host): { processes?: Map<number, Seen>; hasClocks: boolean } {
  // With one PID in the line, procfs is of the agent's own namespace, in which its clock calls are looked up.
  const begin = (): { hasClocks: boolean } => ({
    hasClocks: host.isLive && /^NSpid:\t\d+$/m.test(host.read('/proc/self/status') ?? ''),
  });
  return host.inventory(begin, { key: 'processes', version: '', maxAgeMillis: INVENTORY_REFRESH_MILLIS });
}

async function readTasks(
  host: Host,
  folder: string,
  before: ReadonlyMap<number, Seen> | undefined,
  clockOf: (id: number) => Seen['clock'],
): Promise<Map<number, Seen>> {
  const tasks = new Map<number, Seen>();
  for (const id of listIds(host, folder)) {
    // The clock first: a task that runs in between is then read again next time.
    const clock = clockOf(id);
    const seen = before?.get(id);
    // A running task's clock moves only at the kernel's ticks.
    if (clock !== undefined && clock === seen?.clock && seen.task.state !== 'R') {
      tasks.set(id, seen);
      continue;
    }
    const task = readTask(host, folder, id);
    if (task !== undefined) tasks.set(id, { task, clock, threads: task.threadCount > 1 ? seen?.threads : undefined });
    await host.pause();
  }
  return tasks;
}

async function readProcesses(host: Host): Promise<readonly Task[]> {
  const last = lastScan(host);
  last.processes = await readTasks(host, '/proc', last.processes, last.hasClocks ? cpuClockOf : () => undefined);
  return Array.from(last.processes.values(), ({ task }) => task);
}

/** Every process that the agent may see, by ascending PID. One that has not run is the same object as last time. */
export function scanProcesses(host: Host): Promise<readonly Task[]> {
  return host.shared(readProcesses);
}

/**
 * Each thread with its own times and faults, where the process has the sum over all that it ever had. One that has not
 * run is the same object as last time.
 */
export async function readThreads(host: Host, pid: number): Promise<readonly Task[]> {
  const folder = `/proc/${pid}/task`;
  const process = lastScan(host).processes?.get(pid);
  // Only a thread's own process may read its clock. This file has its time on the CPU, or zeros on some kernels.
  const clockOf = (id: number): string | undefined => {
    const text = host.isLive ? host.read(`${folder}/${id}/schedstat`) : undefined;
    return text?.startsWith('0 ') === false ? text : undefined;
  };
  const threads = await readTasks(host, folder, process?.threads, clockOf);
  if (process !== undefined) process.threads = threads;
  return Array.from(threads.values(), ({ task }) => task);
}

/** False on a procfs that shows no threads at all. */
export function showsThreads(host: Host, processes: readonly Task[]): boolean {
  return processes.some(({ pid }) => host.exists(`/proc/${pid}/task`));
}
