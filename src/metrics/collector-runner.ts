import { Host } from '../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../host/inventory.js';
import type { Machine } from '../host/machine.js';
import type { Logger } from '../log/logger.js';
import { HOUR_MILLIS, throttledWarning, type ThrottledWarning } from '../log/throttle.js';
import { errorMessage } from '../text/quote.js';
import type { Collect, Collector } from './collector.js';
import { Sink, type SinkContents } from './sink.js';

/** A collector stops waiting for a device this long before its deadline, to hand over what it has. */
const HAND_OVER_MILLIS = 100;

export interface CollectorResult extends SinkContents {
  readonly name: string;
  /** False where it threw, overran its deadline, or met faults and gave nothing. Having nothing to report is no failure. */
  readonly success: boolean;
  readonly durationSeconds: number;
  /** Faults since the agent started. */
  readonly errorCount: number;
  /** The latest fault of this run. */
  readonly problem: string | undefined;
}

/** Runs one collector, one run at a time, and keeps its faults from reaching anything else. */
export class CollectorRunner {
  private readonly host: Host;
  private readonly sink: Sink;
  private readonly warn: ThrottledWarning;
  private errorCount = 0;
  private problem: string | undefined;
  private startedAtMillis = 0;
  private running: { readonly result: Promise<CollectorResult>; readonly deadlineMillis: number } | undefined;
  /** Each runner's own function, and so its own key in the inventory. */
  private readonly newSlot = (): { result?: CollectorResult } => ({});

  constructor(
    readonly collector: Collector,
    readonly collect: Collect,
    context: { readonly machine: Machine; readonly logger: Logger; readonly maxSeries: number },
  ) {
    const told = new Set<string>();
    const lack = (needed: string): void => {
      this.problem = `needs ${needed}`;
      if (!told.has(needed))
        context.logger.warn('a collector lacks what it needs', { collector: collector.name, needed });
      told.add(needed);
    };
    this.host = new Host(context.machine, (source, problem) => this.fault(source, problem), lack);
    this.sink = new Sink(collector.metrics, context.maxSeries);
    this.warn = throttledWarning(context.logger, HOUR_MILLIS);
  }

  /** Never throws or rejects. Most collectors finish at once, and cost no promise. */
  run(nowMillis: number, deadlineMillis: number): CollectorResult | Promise<CollectorResult> {
    if (this.running !== undefined)
      return nowMillis < this.running.deadlineMillis ? this.running.result : this.overdue();
    this.startedAtMillis = nowMillis;
    const { refreshMillis, comesWithDevice = false } = this.collector;
    const isInventory = refreshMillis !== undefined;
    const maxAgeMillis = refreshMillis ?? INVENTORY_REFRESH_MILLIS;
    const slot =
      isInventory || (comesWithDevice && this.host.isLive)
        ? this.host.inventory(this.newSlot, { maxAgeMillis })
        : undefined;
    if (slot?.result?.errorCount === this.errorCount) return slot.result;

    this.problem = undefined;
    this.host.deadlineMillis = deadlineMillis - Math.min(HAND_OVER_MILLIS, (deadlineMillis - nowMillis) / 4);
    const finish = (hasThrown = false): CollectorResult => {
      const contents = this.sink.finish();
      const success = !hasThrown && (this.problem === undefined || contents.seriesCount > 0);
      const result = this.result(contents, success);
      if (slot !== undefined && success && (isInventory || contents.seriesCount === 0))
        slot.result = { ...result, durationSeconds: 0 };
      this.running = undefined;
      return result;
    };
    const fail = (error: unknown): CollectorResult => {
      this.fault('collect', errorMessage(error));
      return finish(true);
    };
    try {
      const pending = this.collect(this.host, this.sink);
      if (pending === undefined) return finish();
      this.running = { result: pending.then(() => finish(), fail), deadlineMillis };
      return this.running.result;
    } catch (error) {
      return fail(error);
    }
  }

  /** The result for a collection that cannot wait any longer. */
  overdue(): CollectorResult {
    const problemOfRun = this.problem;
    this.fault('deadline', 'the collector did not finish in time');
    const result = this.result({ families: [], seriesCount: 0, omittedCount: undefined }, false);
    // A caller with more time may still be waiting for the same run.
    this.problem = problemOfRun;
    return this.running === undefined ? { ...result, durationSeconds: 0 } : result;
  }

  fault(source: string, problem: string): void {
    this.errorCount++;
    this.problem = `${source}: ${problem}`;
    this.warn('collector fault', { collector: this.collector.name, source, problem }, source);
  }

  private result({ families, seriesCount, omittedCount }: SinkContents, success: boolean): CollectorResult {
    const durationSeconds = Math.round((performance.now() - this.startedAtMillis) * 1000) / 1e6;
    const { collector, errorCount, problem } = this;
    return { name: collector.name, families, seriesCount, omittedCount, success, durationSeconds, errorCount, problem };
  }
}
