import { MetricReader, type MetricProducer, type ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { Logger } from '../log/logger.js';
import { errorMessage } from '../text/quote.js';
import { countPoints } from './encoding/request.js';

/** The first reading comes within this time, so that an operator soon sees whether push works. */
const FIRST_READING_MILLIS = 10_000;

export interface ReaderOptions {
  readonly producer: MetricProducer;
  readonly export: (reading: ResourceMetrics) => Promise<void>;
  readonly intervalMillis: number;
  readonly timeoutMillis: number | undefined;
  /** For the reading at shutdown. */
  readonly lastTimeoutMillis: number;
  readonly logger: Logger;
}

/** Reads at a steady interval from a random phase. With the SDK's own reader, hosts that start together stay in step. */
export class ScatteredReader extends MetricReader {
  private timer: NodeJS.Timeout | undefined;
  private underWay: Promise<void> | undefined;

  constructor(private readonly options: ReaderOptions) {
    super({ metricProducers: [options.producer] });
  }

  protected override onInitialized(): void {
    const { intervalMillis } = this.options;
    const firstWindowMillis = Math.min(intervalMillis, FIRST_READING_MILLIS);
    // The second reading comes early by a random time, which spreads hosts over the rest of a longer interval.
    const secondGapMillis = intervalMillis - Math.random() * (intervalMillis - firstWindowMillis);
    this.schedule(performance.now() + Math.random() * firstWindowMillis, secondGapMillis);
  }

  protected async onForceFlush(): Promise<void> {
    await this.underWay;
    await this.read(this.options.lastTimeoutMillis);
  }

  protected onShutdown(): Promise<void> {
    clearTimeout(this.timer);
    return this.onForceFlush();
  }

  private schedule(dueMillis: number, nextGapMillis: number): void {
    const { intervalMillis, timeoutMillis } = this.options;
    this.timer = setTimeout(
      () => {
        // Readings missed while the process was stopped are not made up for.
        const missed = Math.max(0, Math.ceil((performance.now() - dueMillis - nextGapMillis) / intervalMillis));
        this.schedule(dueMillis + nextGapMillis + missed * intervalMillis, intervalMillis);
        void this.read(Math.min(timeoutMillis ?? Infinity, intervalMillis));
      },
      Math.max(0, dueMillis - performance.now()),
    );
  }

  /** A reading that is still under way stands in for the next. */
  private read(timeoutMillis: number): Promise<void> {
    return (this.underWay ??= this.collectAndExport(timeoutMillis).finally(() => (this.underWay = undefined)));
  }

  private async collectAndExport(timeoutMillis: number): Promise<void> {
    const { logger } = this.options;
    try {
      const { resourceMetrics } = await this.collect({ timeoutMillis });
      await this.options.export(resourceMetrics);
      const [seconds = 0, nanos = 0] = resourceMetrics.scopeMetrics[0]?.metrics[0]?.dataPoints[0]?.endTime ?? [];
      logger.debug('took a reading', { time_ms: seconds * 1000 + nanos / 1e6, points: countPoints([resourceMetrics]) });
    } catch (error) {
      logger.error('a reading failed', { problem: errorMessage(error) });
    }
  }
}
