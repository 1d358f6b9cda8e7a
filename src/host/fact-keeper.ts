import { Inputs } from './inputs.js';
import type { Machine } from './machine.js';

/** The half of `Host` that spares reading: it keeps facts for a collection or longer, and notes what they depend on. */
export abstract class FactKeeper {
  /** Where set, it is told of everything that is read. */
  inputs: Inputs | undefined;
  protected failedCalls = 0;

  constructor(protected readonly machine: Machine) {}

  /** The number of the collection that is under way. */
  get collection(): number {
    return this.machine.collection;
  }

  /** Calls `read` once per collection, however many collectors ask. */
  shared<Facts>(read: (host: this) => Facts): Facts {
    const { files, sharedFacts } = this.machine;
    let shared = sharedFacts.get(read);
    if (shared === undefined) {
      const inputs = new Inputs(files.epoch);
      shared = { facts: this.recordingIn(inputs, read), inputs };
      if (shared.facts instanceof Promise) inputs.addUnrepeatable();
      sharedFacts.set(read, shared);
    }
    this.inputs?.addAll(shared.inputs);
    return shared.facts as Facts;
  }

  /**
   * Calls `read` when its last result is older than `refreshMillis`, or was read under another `version`: any cheap
   * text that changes with the facts. For topology and inventory, never for counters.
   */
  refreshed<Facts>(read: (host: this) => Facts, refreshMillis: number, version?: string): Facts {
    const nowMillis = performance.now();
    let known = this.machine.slowFacts.get(read);
    if (known === undefined || known.version !== version || nowMillis - known.readAtMillis >= refreshMillis) {
      const { facts, isSound } = this.readForLater(read);
      known = { facts, version, readAtMillis: nowMillis };
      if (isSound) this.machine.slowFacts.set(read, known);
      else this.inputs?.addUnrepeatable();
    }
    this.inputs?.addExpiry(known.readAtMillis + refreshMillis);
    return known.facts as Facts;
  }

  /**
   * Facts about the device folder `path` that cannot change unless `version` does, or some device comes or goes. They
   * are read again after a minute all the same, and at every call where the kernel does not count device events.
   */
  whileDevicesUnchanged<Facts>(path: string, version: string, read: () => Facts): Facts {
    if (!this.machine.files.seesDeviceEvents) return read();
    // Whether they are still the same, only the caller could tell.
    this.inputs?.addDeviceCheck(() => false);
    return this.remembered(path, version, read);
  }

  /**
   * For facts that are kept beyond this collection, whose files are therefore no inputs of it. They are not sound, and
   * must not be kept, where a call failed meanwhile: for want of descriptors, perhaps.
   */
  readForLater<Facts>(read: (host: this) => Facts): { facts: Facts; isSound: boolean } {
    const failedBefore = this.failedCalls;
    const facts = this.recordingIn(undefined, read);
    return { facts, isSound: this.failedCalls === failedBefore };
  }

  /** Say this before learning anything of the machine other than through this class: from the clock or libc, say. */
  readsElsewhere(): void {
    this.inputs?.addUnrepeatable();
  }

  /** As `remembered`, for an answer that can be compared with the next epoch's. */
  protected watch<Answer extends boolean | string[]>(path: string, question: string, ask: () => Answer): Answer {
    const answer = this.remembered(path, question, ask);
    this.inputs?.addDeviceCheck(() => JSON.stringify(this.remembered(path, question, ask)) === JSON.stringify(answer));
    return answer;
  }

  private recordingIn<Facts>(inputs: Inputs | undefined, read: (host: this) => Facts): Facts {
    const own = this.inputs;
    this.inputs = inputs;
    try {
      return read(this);
    } finally {
      this.inputs = own;
    }
  }

  /** Until the next epoch. */
  private remembered<Facts>(path: string, version: string, read: () => Facts): Facts {
    const entry = this.machine.files.entry(path, this.machine.collection);
    if (entry.remembered?.version === version) return entry.remembered.facts as Facts;
    const { facts, isSound } = this.readForLater(read);
    entry.remembered = isSound ? { version, facts } : undefined;
    return facts;
  }
}
