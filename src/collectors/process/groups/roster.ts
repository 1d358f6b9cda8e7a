import { groupBy } from '../../../facts/group-by.js';

/** Takes the members of all names that found no room. */
export const REST_NAME = '(other)';

export interface RosterLimits {
  /** Besides `REST_NAME`. */
  readonly maxNames: number;
  readonly keepEmptyMillis: number;
  /** Once they have a place they keep it, so that an alert on an empty group does not end by itself. */
  readonly lastingNames?: ReadonlySet<string>;
}

export interface Place<State, Item> {
  readonly name: string;
  readonly state: State;
  readonly members: readonly Item[];
}

/**
 * A capped set of names, each with a state that outlives its members. A name keeps its place while it has members, so
 * that series do not come and go. An empty one stays for a while, unless a new name needs the room.
 */
export class Roster<State> {
  /** Names that found no room in the last call of `assign`. */
  omittedCount = 0;
  private readonly entries = new Map<string, { readonly state: State; usedAtMillis: number }>();

  constructor(
    private readonly limits: RosterLimits,
    private readonly createState: () => State,
  ) {}

  /** Every place, the empty ones too. Where room is short, earlier items get it. */
  assign<Item>(items: readonly Item[], nameOf: (item: Item) => string): Place<State, Item>[] {
    const nowMillis = performance.now();
    const wanted = groupBy(items, nameOf);
    const newNames = [...wanted.keys()].filter((name) => name !== REST_NAME && !this.entries.has(name));
    const admitted = newNames.slice(0, this.makeRoom(newNames.length, wanted));
    this.omittedCount = newNames.length - admitted.length;
    for (const name of admitted) this.enter(name, nowMillis);

    const rest = [...wanted].flatMap(([name, members]) =>
      name === REST_NAME || !this.entries.has(name) ? members : [],
    );
    if (rest.length > 0 && !this.entries.has(REST_NAME)) this.enter(REST_NAME, nowMillis);

    const places: Place<State, Item>[] = [];
    for (const [name, entry] of this.entries) {
      const members = name === REST_NAME ? rest : (wanted.get(name) ?? []);
      if (members.length > 0 || this.isLasting(name)) entry.usedAtMillis = nowMillis;
      if (nowMillis - entry.usedAtMillis > this.limits.keepEmptyMillis) this.entries.delete(name);
      else places.push({ name, state: entry.state, members });
    }
    return places;
  }

  private isLasting(name: string): boolean {
    return this.limits.lastingNames?.has(name) === true;
  }

  private enter(name: string, nowMillis: number): void {
    this.entries.set(name, { state: this.createState(), usedAtMillis: nowMillis });
  }

  /** Drops the names that have been empty longest, as far as needed. Gives the number of free places. */
  private makeRoom(needed: number, wanted: ReadonlyMap<string, unknown>): number {
    const named = [...this.entries].filter(([name]) => name !== REST_NAME);
    const free = this.limits.maxNames - named.length;
    if (needed <= free) return free;
    const dropped = named
      .filter(([name]) => !wanted.has(name) && !this.isLasting(name))
      .sort(([, a], [, b]) => a.usedAtMillis - b.usedAtMillis)
      .slice(0, needed - free);
    for (const [name] of dropped) this.entries.delete(name);
    return free + dropped.length;
  }
}
