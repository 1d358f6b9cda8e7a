// `Host.refreshed` for a scan that grows with the host, and so must let requests be answered while it runs.
import type { Host } from './host.js';

/** It yields wherever the event loop may have a turn. */
export type Steps<Facts> = Generator<void, Facts, void>;

export interface LongScan<Facts> {
  /** Callers that overlap wait for the same scan. */
  readonly inTurns: (host: Host) => Promise<Facts>;
  /** Costs nothing after `inTurns`. Without it, this may hold the event loop for the whole scan. */
  readonly now: (host: Host) => Facts;
}

/** Scans again after `refreshMillis`, when `versionOf` changes, or in the next collection if a call failed. */
export function longScan<Facts>(
  scan: (host: Host) => Steps<Facts>,
  refreshMillis: number,
  versionOf: (host: Host) => string | undefined,
): LongScan<Facts> {
  const newSlot = (): { run?: Run<Facts> } => ({});
  const currentRun = (host: Host): Run<Facts> => {
    const slot = host.refreshed(newSlot, refreshMillis, versionOf(host));
    if (slot.run === undefined || slot.run.isSpoiltFor(host)) slot.run = new Run(host, scan(host));
    return slot.run;
  };
  return { inTurns: (host) => currentRun(host).finishInTurns(host), now: (host) => currentRun(host).finish() };
}

class Run<Facts> {
  private outcome: { readonly facts: Facts } | { readonly error: unknown } | undefined;
  private finishing: Promise<void> | undefined;
  private hasFailed = false;
  private endedInCollection: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly steps: Steps<Facts>,
  ) {}

  /** What was read while a call failed serves only the collection in which the scan ended. */
  isSpoiltFor(reader: Host): boolean {
    if (!this.hasFailed) return false;
    reader.readsElsewhere();
    return this.outcome !== undefined && this.endedInCollection !== reader.collection;
  }

  finish(): Facts {
    while (this.outcome === undefined) this.step();
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.facts;
  }

  async finishInTurns(reader: Host): Promise<Facts> {
    await (this.finishing ??= this.stepInTurns());
    // A reader that only waited has seen no fault, and would keep what it makes of the facts.
    if (this.hasFailed) reader.readsElsewhere();
    return this.finish();
  }

  private async stepInTurns(): Promise<void> {
    while (this.outcome === undefined) {
      this.step();
      await this.host.pause();
    }
  }

  private step(): void {
    try {
      const { facts: next, isSound } = this.host.readForLater(() => this.steps.next());
      if (next.done === true) this.outcome = { facts: next.value };
      this.hasFailed ||= !isSound;
    } catch (error) {
      [this.outcome, this.hasFailed] = [{ error }, true];
    }
    if (this.outcome !== undefined) this.endedInCollection = this.host.collection;
  }
}
