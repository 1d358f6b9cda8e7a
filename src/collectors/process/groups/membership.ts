import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import { inBatches, type ProcessMemoryReader } from '../../../linux/process/process-memory.js';
import { readOwnStartTicks } from '../../../linux/process/process-stat.js';
import { wellFormed } from '../../../text/bytes.js';
import { ProcessMeter } from './meter.js';
import type { Naming } from './naming.js';

const MAX_GROUP_NAME_LENGTH = 2048;

export interface Member {
  readonly task: Task;
  readonly groupName: string;
  readonly meter: ProcessMeter;
}

interface Known {
  task: Task;
  /** The command name under which it was last put to the rules. */
  checkedAs: string | undefined;
  /** It had no command line then. So it is for a moment while a program is loaded, after the name has changed. */
  wasBlank: boolean;
  ownGroup: string | undefined;
  inheritedGroup: string | undefined;
  meter: ProcessMeter | undefined;
}

export interface MembershipOptions {
  readonly naming: Naming;
  readonly memory: ProcessMemoryReader;
  /** A process that no rule matches joins its parent's group. */
  readonly withChildren: boolean;
  /** A process that no rule matches is tried again in each collection. */
  readonly recheck: boolean;
  /** What a process did before the agent started counts too. */
  readonly withLifetimes: boolean;
}

/** Follows each process from one collection to the next, and knows its group. */
export class Membership {
  private known = new Map<number, Known>();
  /** All the work of a process that started since then is new. */
  private newestStartTicks: number | undefined;

  constructor(private readonly options: MembershipOptions) {}

  /** The processes that are in a group, oldest first. */
  async update(host: Host, tasks: readonly Task[]): Promise<Member[]> {
    this.newestStartTicks ??= this.options.withLifetimes ? 0 : readOwnStartTicks(host);
    // In this order a parent comes before its children.
    const processes = tasks.toSorted((a, b) => a.startTicks - b.startTicks).map((task) => this.recognise(task));
    const before = this.known;
    this.known = new Map(processes.map((known) => [known.task.pid, known]));
    this.discountEnded(before);
    this.newestStartTicks = processes.at(-1)?.task.startTicks ?? this.newestStartTicks;
    const unchecked = processes.filter((known) => this.needsCheck(known));
    await inBatches(host, unchecked, (known) => this.check(host, known));

    const members: Member[] = [];
    for (const known of processes) {
      // A process whose command line has not been read yet may still match a rule of its own.
      if (this.options.withChildren && known.checkedAs !== undefined) {
        known.inheritedGroup ??= groupOf(this.known.get(known.task.parentPid));
      }
      const groupName = groupOf(known);
      if (groupName === undefined) known.meter = undefined;
      else members.push({ task: known.task, groupName, meter: (known.meter ??= new ProcessMeter(false)) });
    }
    return members;
  }

  /** An ended process's I/O passes to its parent, and on up where that has ended too. */
  private discountEnded(before: ReadonlyMap<number, Known>): void {
    const hasEnded = (known: Known): boolean => this.known.get(known.task.pid) !== known;
    before.forEach((ended) => {
      if (ended.meter === undefined || !hasEnded(ended)) return;
      let heir: Known | undefined = ended;
      // Bounded, because reused PIDs can make a circle.
      for (let steps = before.size; heir !== undefined && hasEnded(heir); steps--)
        heir = steps > 0 ? before.get(heir.task.parentPid) : undefined;
      heir?.meter?.discountChild(ended.meter);
    });
  }

  private recognise(task: Task): Known {
    const known = this.known.get(task.pid);
    if (known?.task.startTicks === task.startTicks) {
      known.task = task;
      return known;
    }
    const meter = task.startTicks >= (this.newestStartTicks ?? Infinity) ? new ProcessMeter(true) : undefined;
    return { task, checkedAs: undefined, wasBlank: false, ownGroup: undefined, inheritedGroup: undefined, meter };
  }

  private needsCheck({ task, checkedAs, wasBlank, ownGroup }: Known): boolean {
    if (wasBlank && task.state !== 'Z') return true;
    if (checkedAs === undefined || (this.options.recheck && ownGroup === undefined)) return true;
    // A new name usually means a new program. A kernel worker, though, is renamed for every job.
    return checkedAs !== task.name && !task.isKernelThread;
  }

  private async check(host: Host, known: Known): Promise<void> {
    const { naming, memory } = this.options;
    const { task } = known;
    const mustRead = !task.isKernelThread && naming.needsCommandLine(task);
    const commandLine = mustRead ? await memory.commandLine(host, task.pid) : [];
    if (commandLine === undefined) return;
    const name = naming.nameOf(host, task, commandLine);
    if (name !== undefined) known.ownGroup = wellFormed(name.slice(0, MAX_GROUP_NAME_LENGTH));
    known.checkedAs = task.name;
    known.wasBlank = mustRead && commandLine.length === 0;
  }
}

function groupOf(known: Known | undefined): string | undefined {
  return known?.ownGroup ?? known?.inheritedGroup;
}
