import type { Task } from '../../facts/process.js';
import type { Host } from '../../host/host.js';
import { readTask } from './process-stat.js';

/** The names in a folder that are numbers, in ascending order. */
export function listIds(host: Host, folder: string): number[] {
  return host
    .list(folder)
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

async function readTasks(host: Host, folder: string): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const pid of listIds(host, folder)) {
    const task = readTask(host, folder, pid);
    if (task !== undefined) tasks.push(task);
    await host.pause();
  }
  return tasks;
}

function readProcesses(host: Host): Promise<readonly Task[]> {
  return readTasks(host, '/proc');
}

/** Every process that the agent may see, by ascending PID. They are read once per collection. */
export function scanProcesses(host: Host): Promise<readonly Task[]> {
  return host.shared(readProcesses);
}

/** Each thread with its own times and faults, where the process has the sum over all that it ever had. */
export function readThreads(host: Host, pid: number): Promise<readonly Task[]> {
  return readTasks(host, `/proc/${pid}/task`);
}

/** False on a procfs that shows no threads at all. */
export function showsThreads(host: Host, processes: readonly Task[]): boolean {
  return processes.some(({ pid }) => host.exists(`/proc/${pid}/task`));
}
