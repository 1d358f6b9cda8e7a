import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Machine } from '../host/machine.js';
import { namingFile, readUserFileInThread } from '../files/user-file.js';
import { withDeadline } from '../host/deadline.js';
import { HOUR_MILLIS, throttledWarning, type ThrottledWarning } from '../log/throttle.js';
import type { Logger } from '../log/logger.js';
import type { Family } from '../metrics/family.js';
import { Sink } from '../metrics/sink.js';
import { unixSeconds } from '../report/clock.js';
import { reportFamilies } from '../report/families.js';
import { PROBE_LIMITS } from '../report/limits.js';
import { parseReport } from '../report/parse.js';
import type { Pause } from '../report/reading.js';
import { select } from '../report/select.js';
import { formatSspAddress } from '../ssp/address.js';
import { fetchReportText } from '../ssp/client.js';
import { errorMessage } from '../text/quote.js';
import { outcomeMetrics } from './metrics.js';
import type { Target } from './targets.js';

interface Outcome {
  /** Undefined where the probe failed. */
  readonly reading?: { readonly families: readonly Family[]; readonly madeAtMillis: number };
  /** Why it failed, or else the first record that was skipped. */
  readonly problem: string | undefined;
}

export interface ProberContext {
  readonly machine: Machine;
  readonly logger: Logger;
  readonly timeoutMillis: number;
}

/** Probes one target. Callers that overlap share one fetch, and each waits no longer than its own time-out. */
export class Prober {
  private underWay: Promise<Outcome> | undefined;
  private readonly warn: ThrottledWarning;

  constructor(
    private readonly name: string,
    private readonly target: Target,
    private readonly context: ProberContext,
  ) {
    this.warn = throttledWarning(context.logger, HOUR_MILLIS);
  }

  async probe(timeoutMillis = Infinity): Promise<Family[]> {
    const startMillis = performance.now();
    this.underWay ??= this.read().finally(() => (this.underWay = undefined));
    const allowedMillis = Math.min(timeoutMillis, this.context.timeoutMillis);
    const { reading, problem } = await withDeadline<Outcome, Outcome>(this.underWay, allowedMillis, () => ({
      problem: `no complete report within ${Math.round(allowedMillis)} ms`,
    }));
    if (problem !== undefined)
      this.warn(reading ? 'a record was skipped' : 'probe failed', { target: this.name, problem }, problem);

    const out = new Sink(outcomeMetrics.metrics);
    out.addFields(outcomeMetrics, {
      success: reading !== undefined,
      durationSeconds: Math.round((performance.now() - startMillis) * 1000) / 1e6,
      ageSeconds: reading && Math.max(0, Math.round(Date.now() - reading.madeAtMillis) / 1000),
    });
    return [...out.finish().families, ...(reading?.families ?? [])];
  }

  private async read(): Promise<Outcome> {
    const { target } = this;
    const pause: Pause = () => this.context.machine.pause();
    try {
      const { text, modifiedAtMillis } = await this.fetch();
      const source = 'file' in target ? target.file : formatSspAddress(target.address);
      const { report, skippedCount, problems } = await parseReport(text, source, target.separator, PROBE_LIMITS, pause);
      const madeAtSeconds = unixSeconds(report.general, 'currentTime');
      // No serial number becomes a label, so none has to be taken out.
      const selected = select(report, { classes: target.classes, withSerials: true });
      const families = await reportFamilies({ report: selected, skippedCount }, pause);
      const madeAtMillis = madeAtSeconds === undefined ? modifiedAtMillis : madeAtSeconds * 1000;
      // Writing the reply cannot be paused, so it gets a turn of its own.
      await nextTurn();
      return { reading: { families, madeAtMillis }, problem: problems[0] };
    } catch (error) {
      return { problem: errorMessage(error) };
    }
  }

  private async fetch(): Promise<{ text: string; modifiedAtMillis: number }> {
    const { target } = this;
    const { machine, timeoutMillis } = this.context;
    if ('address' in target) {
      return {
        text: await fetchReportText({ ...target, timeoutMillis, limits: PROBE_LIMITS }),
        modifiedAtMillis: Date.now(),
      };
    }
    try {
      return await machine.blockingCalls.run(
        `report ${target.file}`,
        () => readUserFileInThread(target.file, PROBE_LIMITS.maxBytes),
        timeoutMillis,
      );
    } catch (error) {
      throw namingFile(target.file, error);
    }
  }
}
