import { Host } from '../host/host.js';
import { Inputs } from '../host/inputs.js';
import type { Machine } from '../host/machine.js';
import type { Logger } from '../log/logger.js';
import { errorMessage } from '../text/quote.js';
import type { Collect, Collector } from './collector.js';
import { Sink, type SinkContents } from './sink.js';

const MAX_LOGGED_SOURCES = 64;
const LOG_AGAIN_MILLIS = 3_600_000;

/** A collector stops waiting for a device this long before its deadline, to hand over what it has. */
const HAND_OVER_MILLIS = 100;

/** A reused result keeps a duration that is this near. Writing fifty new ones would be a twentieth of a scrape. */
const DURATION_TOLERANCE_MILLIS = 0.1;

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
  private readonly loggedSources = new Set<string>();
  private loggedSinceMillis = performance.now();
  private errorCount = 0;
  private problem: string | undefined;
  private startedAtMillis = 0;
  private running: { readonly result: Promise<CollectorResult>; readonly deadlineMillis: number } | undefined;
  /** The last run, where it went well, with what it depends on. */
  private last: { result: CollectorResult; readonly inputs: Inputs } | undefined;

  constructor(
    readonly collector: Collector,
    private readonly collect: Collect,
    private readonly context: { readonly machine: Machine; readonly logger: Logger; readonly maxSeries: number },
  ) {
    this.host = new Host(context.machine, (source, problem) => {
      this.fault(source, problem);
    });
    this.sink = new Sink(collector.metrics, context.maxSeries);
  }

  /** Never throws or rejects. Most collectors finish at once, and cost no promise. */
  run(nowMillis: number, deadlineMillis: number): CollectorResult | Promise<CollectorResult> {
    if (this.running !== undefined)
      return nowMillis < this.running.deadlineMillis ? this.running.result : this.overdue();
    const { last } = this;
    const { epoch } = this.context.machine.files;
    this.startedAtMillis = nowMillis;
    // A collector is a function of what it reads. That is read again here, and where it is the same, so is the result.
    if (last?.inputs.areUnchanged(nowMillis, epoch, this.host)) return this.reuse(last);
    this.problem = undefined;
    const inputs = this.beginRecording(epoch);
    this.host.deadlineMillis = deadlineMillis - Math.min(HAND_OVER_MILLIS, (deadlineMillis - nowMillis) / 4);
    try {
      const pending = this.collect(this.host, this.sink);
      if (pending === undefined) return this.finish(inputs);
      const result = pending.then(
        () => this.finish(inputs),
        (error: unknown) => this.fail(error),
      );
      this.running = { result, deadlineMillis };
      return result;
    } catch (error) {
      return this.fail(error);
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

  /** Counts a fault. It is logged once an hour for each source, and in between only at the debug level. */
  fault(source: string, problem: string): void {
    this.errorCount++;
    this.last = undefined;
    this.problem = `${source}: ${problem}`;
    if (performance.now() - this.loggedSinceMillis >= LOG_AGAIN_MILLIS) {
      this.loggedSources.clear();
      this.loggedSinceMillis = performance.now();
    }
    const isNew = this.loggedSources.size < MAX_LOGGED_SOURCES && !this.loggedSources.has(source);
    if (isNew) this.loggedSources.add(source);
    this.context.logger[isNew ? 'warn' : 'debug']('collector fault', {
      collector: this.collector.name,
      source,
      problem,
    });
  }

  private reuse(last: { result: CollectorResult }): CollectorResult {
    const driftMillis = performance.now() - this.startedAtMillis - last.result.durationSeconds * 1000;
    if (Math.abs(driftMillis) > DURATION_TOLERANCE_MILLIS) last.result = this.result(last.result, true);
    return last.result;
  }

  /** A result with a refresh interval depends on the time alone. Off Linux, facts come from Node.js and not from files. */
  private beginRecording(epoch: number): Inputs {
    const { refreshMillis } = this.collector;
    const inputs = new Inputs(epoch);
    if (refreshMillis !== undefined) inputs.addExpiry(this.startedAtMillis + refreshMillis);
    else if (this.host.platform === 'linux') this.host.inputs = inputs;
    return inputs;
  }

  private fail(error: unknown): CollectorResult {
    this.fault('collect', errorMessage(error));
    return this.finish(undefined);
  }

  /** A run that threw has no `inputs`. */
  private finish(inputs: Inputs | undefined): CollectorResult {
    const contents = this.sink.finish();
    const success = inputs !== undefined && (this.problem === undefined || contents.seriesCount > 0);
    const result = this.result(contents, success);
    this.running = undefined;
    this.host.inputs = undefined;
    // Running again is how a lasting fault goes on being counted, but not at the price of an inventory at every scrape.
    const isReusable = success && (this.problem === undefined || this.collector.refreshMillis !== undefined);
    this.last = isReusable ? { result, inputs } : undefined;
    return result;
  }

  private result({ families, seriesCount, omittedCount }: SinkContents, success: boolean): CollectorResult {
    const durationSeconds = Math.round((performance.now() - this.startedAtMillis) * 1000) / 1e6;
    const { collector, errorCount, problem } = this;
    return { name: collector.name, families, seriesCount, omittedCount, success, durationSeconds, errorCount, problem };
  }
}
