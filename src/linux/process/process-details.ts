import type { OpenFile, ProcessDetails, ProcessRequest, Task, ThreadDetails } from '../../facts/process.js';
import type { Host } from '../../host/host.js';
import { readStat } from '../cpu/proc-stat.js';
import { countDescriptors, readDescriptorLimit, readTaskIo, readTaskStatus } from './process-files.js';
import { ProcessMemoryReader } from './process-memory.js';
import { listIds, readThreads, scanProcesses } from './process-scan.js';
import { readUserName } from './user-names.js';
import { decimal, TICKS_PER_SECOND } from '../parse/values.js';

/** Every process that the agent may see, by ascending PID. */
export async function readProcessDetails(host: Host, request: ProcessRequest = {}): Promise<ProcessDetails[]> {
  const memory = new ProcessMemoryReader();
  const details: ProcessDetails[] = [];
  for (const task of await scanProcesses(host)) {
    const { pid } = task;
    details.push({
      ...summarise(host, task),
      ...(request.threads && { threads: (await readThreads(host, pid)).map(describeThread) }),
      ...(request.regions && { regions: await memory.regions(host, pid) }),
      ...(request.numaNodes && { numaNodes: await memory.nodePages(host, pid) }),
      ...(request.openFiles && { openFiles: await readOpenFiles(host, pid) }),
      ...(request.commandLine && { commandLine: await memory.commandLine(host, pid) }),
    });
    await host.pause();
  }
  return details;
}

/** In Unix time. */
export function startTimeSeconds(host: Host, { startTicks }: Task): number | undefined {
  const bootTimeSeconds = readStat(host)?.bootTimeSeconds;
  return bootTimeSeconds === undefined ? undefined : bootTimeSeconds + startTicks / TICKS_PER_SECOND;
}

function summarise(host: Host, task: Task): ProcessDetails {
  const folder = `/proc/${task.pid}`;
  const { userId, swappedBytes } = readTaskStatus(host, folder);
  return {
    pid: task.pid,
    parentPid: task.parentPid,
    name: task.name,
    state: task.state,
    isKernelThread: task.isKernelThread,
    userId,
    userName: userId === undefined ? undefined : readUserName(host, userId),
    executable: task.isKernelThread ? undefined : host.readLink(`${folder}/exe`),
    priority: task.priority,
    nice: task.nice,
    threadCount: task.threadCount,
    startTimeSeconds: startTimeSeconds(host, task),
    userSeconds: task.userTicks / TICKS_PER_SECOND,
    systemSeconds: task.systemTicks / TICKS_PER_SECOND,
    minorFaults: task.minorFaults,
    majorFaults: task.majorFaults,
    virtualBytes: task.virtualBytes,
    residentBytes: task.residentBytes,
    swappedBytes,
    ...readTaskIo(host, folder),
    openDescriptors: countDescriptors(host, task.pid),
    descriptorLimit: readDescriptorLimit(host, task.pid),
  };
}

function describeThread({ pid, name, state, userTicks, systemTicks, cpu }: Task): ThreadDetails {
  const [userSeconds, systemSeconds] = [userTicks / TICKS_PER_SECOND, systemTicks / TICKS_PER_SECOND];
  return { id: pid, name, state, userSeconds, systemSeconds, cpu };
}

/** Only the links are read: following one could hang with its mount. */
async function readOpenFiles(host: Host, pid: number): Promise<OpenFile[] | undefined> {
  const files: OpenFile[] = [];
  for (const descriptor of listIds(host, `/proc/${pid}/fd`)) {
    const target = host.readLink(`/proc/${pid}/fd/${descriptor}`);
    // Pipes and sockets have no position.
    const info = target?.startsWith('/') ? host.read(`/proc/${pid}/fdinfo/${descriptor}`) : undefined;
    const offsetBytes = decimal(/^pos:\s+(\d+)/.exec(info ?? '')?.[1]);
    if (target !== undefined) files.push({ descriptor, target, offsetBytes });
    await host.pause();
  }
  return files.length > 0 ? files : undefined;
}
