import type { Host } from '../../../host/host.js';
import { inBatches, ProcessMemoryReader } from '../../../linux/process/process-memory.js';
import { scanProcesses } from '../../../linux/process/process-scan.js';
import { wellFormed } from '../../../text/bytes.js';
import { addCounts, noCounts, type Counts } from './counts.js';
import { Membership, type Member, type MembershipOptions } from './membership.js';
import { Roster, type Place } from './roster.js';
import type { TaskReading } from './task-meter.js';
import { GroupUsage, NO_SHARE } from './usage.js';

const MAX_SHARE_AGE_MILLIS = 60_000;

export interface GrouperOptions extends Omit<MembershipOptions, 'memory'> {
  readonly withThreads: boolean;
  readonly withShares: boolean;
  readonly maxGroups: number;
  /** In each group. */
  readonly maxThreadNames: number;
  readonly keepEmptyMillis: number;
}

export interface Group {
  readonly name: string;
  readonly totals: Counts;
  readonly usage: GroupUsage;
  /** The threads of its processes that have more than one. */
  readonly threadsByName: readonly { readonly name: string; readonly count: number; readonly totals: Counts }[];
  readonly omittedThreadNames: number;
}

interface GroupState {
  readonly totals: Counts;
  readonly threadNames: Roster<Counts>;
}

/** Sums the host's processes into groups. */
export class Grouper {
  /** Since the start. */
  readonly troubles = { emptyScans: 0, unreadProcesses: 0, partlyReadProcesses: 0 };
  private readonly memory = new ProcessMemoryReader();
  private readonly membership: Membership;
  private readonly roster: Roster<GroupState>;

  constructor(private readonly options: GrouperOptions) {
    const { naming, maxGroups, maxThreadNames, keepEmptyMillis } = options;
    this.membership = new Membership({ ...options, memory: this.memory });
    this.roster = new Roster({ maxNames: maxGroups, keepEmptyMillis, lastingNames: naming.spelledNames }, () => ({
      totals: noCounts(),
      threadNames: new Roster({ maxNames: maxThreadNames, keepEmptyMillis }, noCounts),
    }));
  }

  async read(host: Host): Promise<{ groups: Group[]; omittedGroups: number }> {
    const tasks = await scanProcesses(host);
    // Some process always runs. Seeing none means that procfs cannot be read, not that every group has emptied.
    if (tasks.length === 0) {
      this.troubles.emptyScans++;
      return { groups: [], omittedGroups: 0 };
    }
    const members = await this.membership.update(host, tasks);
    const places = this.roster.assign(members, ({ groupName }) => groupName);
    const groups: Group[] = [];
    for (const place of places) groups.push(await this.measure(host, place));
    return { groups, omittedGroups: this.roster.omittedCount };
  }

  private async measure(host: Host, { name, state, members }: Place<GroupState, Member>): Promise<Group> {
    const { withThreads, withShares } = this.options;
    const usage = members.length === 0 ? GroupUsage.empty(withShares) : new GroupUsage();
    const threads: TaskReading[] = [];
    const isNewGroup = state.totals.userTicks === undefined;
    for (const { task, meter } of members) {
      let reading = meter.read(host, task, withThreads);
      if (reading instanceof Promise) reading = await reading.finally(() => host.pause());
      if (!reading.isIdle || isNewGroup) addCounts(state.totals, reading.increase);
      usage.addProcess(task, reading);
      this.countTrouble(host, task.pid, reading.increase);
      if (withThreads && reading.threads.length > 1) for (const thread of reading.threads) threads.push(thread);
    }
    if (withShares) await this.addShares(host, members, usage);
    const threadsByName = state.threadNames.assign(threads, (thread) => wellFormed(thread.name)).map(sumThreads);
    return { name, totals: state.totals, usage, threadsByName, omittedThreadNames: state.threadNames.omittedCount };
  }

  /** The kernel walks a process's page tables for its share. One that sleeps is read again when its other files are. */
  private async addShares(host: Host, members: readonly Member[], usage: GroupUsage): Promise<void> {
    const readAtMillis = performance.now();
    const due = members.filter(
      ({ task, meter: { share } }) =>
        task.virtualBytes > 0 &&
        (share === undefined || (share.task !== task && readAtMillis - share.readAtMillis >= MAX_SHARE_AGE_MILLIS)),
    );
    await inBatches(host, due, async ({ task, meter }) => {
      meter.share = { bytes: await this.memory.share(host, task.pid), task, readAtMillis };
    });
    for (const { task, meter } of members) usage.addShare((task.virtualBytes > 0 && meter.share?.bytes) || NO_SHARE);
  }

  private countTrouble(host: Host, pid: number, { voluntarySwitches, readBytes }: Counts): void {
    if (voluntarySwitches !== undefined && readBytes !== undefined) return;
    // A process that has just ended is no trouble.
    if (!host.exists(`/proc/${pid}`)) return;
    if (voluntarySwitches === undefined) this.troubles.unreadProcesses++;
    else this.troubles.partlyReadProcesses++;
  }
}

function sumThreads({ name, state: totals, members }: Place<Counts, TaskReading>): Group['threadsByName'][number] {
  for (const { increase } of members) addCounts(totals, increase);
  return { name, count: members.length, totals };
}
