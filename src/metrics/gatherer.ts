import { durationFlag, integerFlag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import { withDeadline } from '../host/deadline.js';
import type { Machine } from '../host/machine.js';
import type { Logger } from '../log/logger.js';
import { CollectorRunner, type CollectorResult } from './collector-runner.js';
import type { Collector } from './collector.js';
import type { Family } from './family.js';
import { withoutClashes } from './foreign-families.js';
import { healthFamilies, healthMetrics } from './health.js';
import { mergeFamilies } from './merge-families.js';
import type { Metric } from './metric.js';
import { Sink } from './sink.js';

const timeoutFlag = durationFlag('collector.timeout', 'How long a collection waits for each collector.', '8s');
export const maxSeriesFlag = integerFlag(
  'collector.max-series',
  'The most series that one collector may give.',
  50_000,
  {
    min: 1,
  },
);
export const gathererFlags = [timeoutFlag, maxSeriesFlag];

export interface Collection {
  /** When the reading began, on the wall clock. */
  readonly timeMillis: number;
  /** Each name once, collector health included. */
  readonly families: readonly Family[];
  readonly results: readonly CollectorResult[];
}

export interface GatherOptions {
  /** Names of the collectors to run; all by default. */
  readonly only?: readonly string[];
  /** Shortens `--collector.timeout`. */
  readonly timeoutMillis?: number;
  /** Its results and its time stand. Only the collectors that it lacks are run. */
  readonly reuse?: Collection;
}

export interface GathererOptions {
  readonly machine: Machine;
  readonly collectors: readonly Collector[];
  readonly settings: Settings;
  readonly logger: Logger;
}

/** Runs the collectors. No failure of theirs fails a collection, and callers that overlap share one. */
export class Gatherer {
  /** The last collection of all collectors. */
  latest: Collection | undefined;
  private readonly machine: Machine;
  private readonly logger: Logger;
  private settings: Settings;
  private runners: readonly CollectorRunner[] = [];
  private standbyRunners: CollectorRunner[] = [];
  private readonly isRunnerCurrent = new WeakMap<CollectorRunner, (settings: Settings) => boolean>();
  private readonly health = new Sink(healthMetrics);
  private readonly underWay = new Map<string, { collection: Promise<Collection>; deadlineMillis: number }>();

  /** No text file may give a `reserved` metric. Throws `UsageError` where a collector refuses its settings. */
  constructor(
    { machine, collectors, settings, logger }: GathererOptions,
    private readonly reserved: readonly Metric[] = [],
  ) {
    [this.machine, this.logger, this.settings] = [machine, logger, settings];
    this.configure(collectors, settings);
  }

  /** A collector whose settings are the same keeps its counters. Where one refuses its settings, nothing changes. */
  configure(collectors: readonly Collector[], settings: Settings): void {
    const before = this.runners;
    const current = before.filter((runner) => this.isRunnerCurrent.get(runner)?.(settings));
    this.runners = collectors.map(
      (collector) => current.find((runner) => runner.collector === collector) ?? this.createRunner(collector, settings),
    );
    for (const runner of before) if (!this.runners.includes(runner)) runner.collect.close?.();
    this.standbyRunners = [];
    this.settings = settings;
  }

  get collectorNames(): string[] {
    return this.runners.map(({ collector }) => collector.name);
  }

  /** Adds a collector that is off, for a caller that needs it. It runs only where `only` names it. */
  addStandby(collector: Collector): void {
    const isKnown = [...this.runners, ...this.standbyRunners].some((runner) => runner.collector === collector);
    if (!isKnown) this.standbyRunners.push(this.createRunner(collector, this.settings));
  }

  gather({ only, timeoutMillis = Infinity, reuse }: GatherOptions = {}): Promise<Collection> {
    const deadlineMillis = performance.now() + Math.min(timeoutMillis, this.settings.get(timeoutFlag));
    const key = `${only?.toSorted().join() ?? '*'} ${reuse?.timeMillis ?? 'now'}`;
    const shared = this.underWay.get(key);
    if (shared !== undefined && shared.deadlineMillis <= deadlineMillis) return shared.collection;

    const runners =
      only === undefined
        ? this.runners
        : [...this.runners, ...this.standbyRunners].filter(({ collector }) => only.includes(collector.name));
    const collection = this.collect(runners, deadlineMillis, reuse).finally(() => {
      if (this.underWay.get(key)?.collection === collection) this.underWay.delete(key);
    });
    this.underWay.set(key, { collection, deadlineMillis });
    return collection;
  }

  private createRunner(collector: Collector, settings: Settings): CollectorRunner {
    const { machine, logger } = this;
    const { made, isSameUnder } = settings.track(
      () =>
        new CollectorRunner(collector, collector.create(settings), {
          machine,
          logger,
          maxSeries: settings.get(maxSeriesFlag),
        }),
    );
    this.isRunnerCurrent.set(made, isSameUnder);
    return made;
  }

  private async collect(
    runners: readonly CollectorRunner[],
    deadlineMillis: number,
    reuse?: Collection,
  ): Promise<Collection> {
    // Half of the time is left to the collectors, whatever hangs.
    await this.machine.beginCollection((performance.now() + deadlineMillis) / 2);
    const timeMillis = reuse?.timeMillis ?? Date.now();
    const finished = runners.map(({ collector }) => reuse?.results.find(({ name }) => name === collector.name));
    const pending: Promise<unknown>[] = [];
    for (let index = 0; index < runners.length; index++) {
      if (finished[index] !== undefined) continue;
      let nowMillis = performance.now();
      const pause = this.machine.pause(nowMillis);
      if (pause !== undefined) nowMillis = await pause.then(() => performance.now());
      const outcome = nowMillis < deadlineMillis ? runners[index]?.run(nowMillis, deadlineMillis) : undefined;
      if (!(outcome instanceof Promise)) {
        finished[index] = outcome;
        continue;
      }
      const done = outcome.then((result) => (finished[index] = result));
      // Most have nothing to wait for. Left to finish after the others, each would show the time of all as its own.
      await afterReadyWork();
      if (finished[index] === undefined) pending.push(done);
    }
    if (pending.length > 0)
      await withDeadline(Promise.all(pending), deadlineMillis - performance.now(), () => undefined);

    const results = runners.map((runner, index) => finished[index] ?? runner.overdue());
    const collection = { timeMillis, results, families: this.merge(runners, results) };
    if (runners === this.runners && reuse === undefined) this.latest = collection;
    return collection;
  }

  private merge(runners: readonly CollectorRunner[], results: readonly CollectorResult[]): readonly Family[] {
    const all = [healthFamilies(this.health, results)].concat(results.map(({ families }) => families));
    const sources = withoutClashes(all, this.reserved, (index, { source, metric }) => {
      runners[index - 1]?.fault(source, `series of ${metric.name} are left out: they clash with a built-in metric`);
    });
    return mergeFamilies(sources, (source, { metric }) => {
      runners[source - 1]?.fault(metric.name, 'dropped: another source has this metric');
    });
  }
}

/** Resolves once the promise callbacks that wait for no I/O have run: a tick that one of them asks for comes after all. */
function afterReadyWork(): Promise<void> {
  return Promise.resolve().then(() => new Promise((resolve) => process.nextTick(resolve)));
}
