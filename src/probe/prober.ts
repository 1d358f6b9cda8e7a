import { describeError } from '../host/errors.js';
import type { Machine } from '../host/machine.js';
import { readSavedFile, type SavedFile } from '../host/saved-file.js';
import type { Logger } from '../log/logger.js';
import type { Family } from '../metrics/family.js';
import { Sink } from '../metrics/sink.js';
import { unixSeconds } from '../report/clock.js';
import { reportFamilies } from '../report/families.js';
import { PROBE_LIMITS } from '../report/limits.js';
import { parseReport } from '../report/parse.js';
import { select } from '../report/select.js';
import { formatSspAddress } from '../ssp/address.js';
import { fetchReportText } from '../ssp/client.js';
import { errorMessage } from '../text/quote.js';
import { outcomeMetrics } from './metrics.js';
import type { Target } from './targets.js';

interface Reading {
  readonly families: readonly Family[];
  readonly madeAtMillis: number;
}

export interface ProberContext {
  readonly machine: Machine;
  readonly logger: Logger;
  readonly timeoutMillis: number;
}

/** Probes one target. Callers that overlap share one fetch, and each waits no longer than its own time-out. */
export class Prober {
  /** Gives undefined where it fails. */
  private underWay: Promise<Reading | undefined> | undefined;
  private lastProblem: string | undefined;

  constructor(
    private readonly name: string,
    private readonly target: Target,
    private readonly context: ProberContext,
  ) {}

  async probe(timeoutMillis = Infinity): Promise<Family[]> {
    const startMillis = performance.now();
    this.underWay ??= this.read().finally(() => (this.underWay = undefined));
    let timer: NodeJS.Timeout | undefined;
    const outOfTime = new Promise<undefined>((resolve) => {
      timer = setTimeout(resolve, Math.min(timeoutMillis, this.context.timeoutMillis), undefined);
    });
    const reading = await Promise.race([this.underWay, outOfTime]);
    clearTimeout(timer);

    const out = new Sink(outcomeMetrics.metrics);
    out.addFields(outcomeMetrics, {
      success: reading !== undefined,
      durationSeconds: Math.round((performance.now() - startMillis) * 1000) / 1e6,
      ageSeconds: reading && Math.max(0, Math.round(Date.now() - reading.madeAtMillis) / 1000),
    });
    return [...out.finish().families, ...(reading?.families ?? [])];
  }

  private async read(): Promise<Reading | undefined> {
    const { target } = this;
    try {
      const { text, modifiedMillis } = await this.fetch();
      const source = 'file' in target ? target.file : formatSspAddress(target.address);
      const { report, skippedCount, problems } = await parseReport(text, source, target.separator, PROBE_LIMITS);
      this.note('a record was skipped', problems[0]);
      const madeAtSeconds = unixSeconds(report.general, 'currentTime');
      return {
        families: reportFamilies({ report: select(report, { ...target, withSerials: false }), skippedCount }),
        madeAtMillis: madeAtSeconds === undefined ? modifiedMillis : madeAtSeconds * 1000,
      };
    } catch (error) {
      this.note('probe failed', errorMessage(error));
      return undefined;
    }
  }

  private async fetch(): Promise<SavedFile> {
    const { target } = this;
    const { machine, timeoutMillis } = this.context;
    if ('address' in target) {
      return {
        text: await fetchReportText({ ...target, timeoutMillis, limits: PROBE_LIMITS }),
        modifiedMillis: Date.now(),
      };
    }
    try {
      const read = (): Promise<SavedFile> => readSavedFile(target.file, PROBE_LIMITS.maxBytes);
      return await machine.blockingCalls.run(`report ${target.file}`, read, timeoutMillis);
    } catch (error) {
      throw new Error(`${target.file}: ${describeError(error)}`, { cause: error });
    }
  }

  /** A problem that lasts is a warning once. */
  private note(message: string, problem: string | undefined): void {
    if (problem !== undefined) {
      this.context.logger[problem === this.lastProblem ? 'debug' : 'warn'](message, { target: this.name, problem });
    }
    this.lastProblem = problem;
  }
}
