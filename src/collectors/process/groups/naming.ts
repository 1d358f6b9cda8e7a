import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';

/** Gives a process the name of its group. */
export interface Naming {
  /** The names that the operator wrote down, as against those that a template makes up. */
  readonly spelledNames?: ReadonlySet<string>;
  /** Where this is false the command line is not read, and `nameOf` gets an empty one. */
  needsCommandLine(task: Task): boolean;
  /** Undefined for a process that belongs to no group. */
  nameOf(host: Host, task: Task, commandLine: readonly string[]): string | undefined;
}

/** The kinds of kernel thread whose CPU time says something of its own. Most have one thread per CPU or device. */
const KERNEL_THREAD_KIND = /^(?:kworker|ksoftirqd|kswapd|kcompactd|khugepaged|jbd2|irq|nfsd)(?![a-z_])/;

export const byCommandName: Naming = {
  needsCommandLine: () => false,
  nameOf: (_, { name, isKernelThread }) =>
    isKernelThread ? `[${KERNEL_THREAD_KIND.exec(name)?.[0] ?? 'kernel'}]` : name,
};
