// A group's counters are sums of its members' increases, so they cannot fall when a member goes.

const IO = ['readBytes', 'writtenBytes'] as const;
export const SWITCHES = ['voluntarySwitches', 'involuntarySwitches'] as const;
/** The kernel sums these over a process's threads, past and present. It does not sum switches. */
export const WORK = ['userTicks', 'systemTicks', 'minorFaults', 'majorFaults', ...IO] as const;
const ALL = [...WORK, ...SWITCHES];

/** Undefined where no task has given the count. CPU time stays in whole ticks, which add up without rounding. */
export type Counts = Record<(typeof ALL)[number], number | undefined>;

const NO_COUNTS = Object.fromEntries(ALL.map((name) => [name, undefined])) as Counts;

export function noCounts(): Counts {
  return { ...NO_COUNTS };
}

/** A sum in which an unknown part counts for nothing, and which is unknown until a part is known. */
export function plus(sum: number | undefined, part: number | undefined): number | undefined {
  return part === undefined ? sum : (sum ?? 0) + part;
}

export function addCounts(total: Counts, increase: Counts, names: readonly (keyof Counts)[] = ALL): void {
  for (const name of names) total[name] = plus(total[name], increase[name]);
}

/** Zero for each count that is known. */
export function withoutIncrease(counts: Counts): Counts {
  const zeros = noCounts();
  for (const name of ALL) zeros[name] = counts[name] === undefined ? undefined : 0;
  return zeros;
}

/** Turns the successive readings of one task into increases. */
export class Odometer {
  /** The last reading. */
  readonly last = noCounts();
  /** The last readings of children that have ended since. */
  private ofChildren: Counts | undefined;

  /** What a task did before it was watched is left out: it would show as a burst each time the agent starts. */
  constructor(private isNewborn: boolean) {}

  /** When a process reaps a child, the kernel adds all the child's I/O to its own. That part has been counted already. */
  discountChild(child: Odometer): void {
    addCounts((this.ofChildren ??= noCounts()), child.last, IO);
  }

  advance(reading: Counts): Counts {
    const increase = noCounts();
    for (const name of ALL) {
      const value = reading[name];
      if (value === undefined) continue;
      const last = this.last[name] ?? (this.isNewborn ? 0 : value);
      const counted = this.ofChildren?.[name] ?? 0;
      // Less than that means that nothing was added, as for a parent that ignores SIGCHLD.
      increase[name] = Math.max(0, value - last - (value - last >= counted ? counted : 0));
      this.last[name] = value;
    }
    this.isNewborn = false;
    this.ofChildren = undefined;
    return increase;
  }
}
