import type { Task } from '../../facts/process.js';
import { sum } from '../../facts/sum.js';
import type { Host } from '../../host/host.js';
import { readNumber } from '../../linux/parse/attributes.js';
import { readThreads, scanProcesses, showsThreads } from '../../linux/process/process-scan.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const pids = gauge('node_processes_pids', 'Processes that exist.');
const pidLimit = gauge('node_processes_max_processes', 'The number at which process and thread IDs wrap around.');
const threads = gauge('node_processes_threads', 'Threads that exist.');
const threadLimit = gauge('node_processes_max_threads', 'The most threads that the kernel allows.');
const processesInState = gauge('node_processes_state', 'Processes by the letter of their state.', ['state']);
const threadsInState = gauge('node_processes_threads_state', 'Threads by the letter of their state.', ['thread_state']);

class StateCounts extends Map<string, number> {
  count(tasks: readonly Task[]): void {
    for (const { state } of tasks) this.set(state, (this.get(state) ?? 0) + 1);
  }
}

const DECLARATIONS = {
  name: 'processes',
  summary: 'Processes and threads by state, and their limits.',
  optIn: true,
  metrics: [pids, pidLimit, threads, threadLimit, processesInState, threadsInState],
};

export const processes = defineCollector({
  ...DECLARATIONS,
  async collect(host, out) {
    await addProcesses(host, out);
    await addThreadStates(host, out);
  },
});

/** For a caller that needs only the processes: reading every thread is most of the cost. */
export const processesWithoutThreadStates = defineCollector({ ...DECLARATIONS, collect: addProcesses });

async function addProcesses(host: Host, out: Sink): Promise<void> {
  out.add(pidLimit, readNumber(host, '/proc/sys/kernel/pid_max'));
  out.add(threadLimit, readNumber(host, '/proc/sys/kernel/threads-max'));
  const all = await scanProcesses(host);
  if (all.length === 0) return;
  const threadCount = sum(all, (task) => task.threadCount);
  out.add(pids, all.length);
  out.add(threads, threadCount);
  const states = new StateCounts();
  states.count(all);
  for (const [state, count] of states) out.add(processesInState, count, state);
}

async function addThreadStates(host: Host, out: Sink): Promise<void> {
  const all = await scanProcesses(host);
  if (!showsThreads(host, all)) return;
  const states = new StateCounts();
  for (const task of all) states.count(task.threadCount > 1 ? await readThreads(host, task.pid) : [task]);
  for (const [state, count] of states) out.add(threadsInState, count, state);
}
