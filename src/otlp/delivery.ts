import { describeError } from '../host/errors.js';
import type { Logger } from '../log/logger.js';
import { MINUTE_MILLIS, throttledWarning, type ThrottledWarning } from '../log/throttle.js';
import type { Batch } from './batch.js';
import type { Queue, Waiting } from './queue.js';
import type { Outcome } from './transport/reply.js';

const FIRST_BACKOFF_MILLIS = 1000;
const MAX_RETRY_AFTER_MILLIS = 15 * 60_000;

export interface DeliveryOptions {
  readonly queue: Queue;
  readonly send: (batch: Batch) => Promise<Outcome>;
  readonly maxBackoffMillis: number;
  readonly logger: Logger;
}

/** Sends the queue's requests in order, one at a time, and each until the receiver accepts or refuses it. */
export class Delivery {
  sentPoints = 0;
  rejectedPoints = 0;
  failedRequests = 0;
  lastSuccessMillis: number | undefined;
  lastProblem: string | undefined;
  private draining: Promise<void> | undefined;
  private retry: { readonly timer: NodeJS.Timeout; readonly notBeforeMillis: number } | undefined;
  private failuresInARow = 0;
  private isStopped = false;
  private readonly warn: ThrottledWarning;

  constructor(private readonly options: DeliveryOptions) {
    this.warn = throttledWarning(options.logger, MINUTE_MILLIS);
  }

  /** Ends when the request is in the queue. */
  async add(batch: Batch): Promise<void> {
    if (this.isStopped) return;
    await this.options.queue.add(batch);
    this.wake();
  }

  /** Cuts a backoff short, but not a wait that the receiver asked for. Ends when the queue is empty or a try fails. */
  async flush(): Promise<void> {
    if (this.retry !== undefined && performance.now() >= this.retry.notBeforeMillis) this.retryNow();
    await this.draining;
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.retry?.timer);
  }

  /** Starts sending, unless that is under way or waits for a retry. */
  private wake(): void {
    if (this.retry !== undefined || this.isStopped) return;
    this.draining ??= this.drain();
  }

  private async drain(): Promise<void> {
    const { send } = this.options;
    try {
      for (let waiting = await this.next(); waiting !== undefined; waiting = await this.next()) {
        const outcome = await send(waiting.batch);
        if (this.isStopped) return;
        if (outcome.kind === 'retry') {
          this.retryLater(outcome.problem, outcome.afterMillis);
          return;
        }
        this.count(waiting.batch, outcome);
        await waiting.settle();
        // The rest waits for the next reading, or a token that expired during an outage would cost the whole backlog.
        if (outcome.kind === 'refused' && outcome.holdsForAll) return;
      }
    } catch (error) {
      if (!this.isStopped) this.retryLater(`cannot read the spool: ${describeError(error)}`);
    } finally {
      this.draining = undefined;
    }
  }

  private async next(): Promise<Waiting | undefined> {
    const waiting = await this.options.queue.oldest();
    return this.isStopped ? undefined : waiting;
  }

  private count({ pointCount }: Batch, outcome: Exclude<Outcome, { kind: 'retry' }>): void {
    const { problem } = outcome;
    const rejectedPoints = outcome.kind === 'refused' ? pointCount : Math.min(pointCount, outcome.rejectedPoints);
    this.sentPoints += pointCount - rejectedPoints;
    this.rejectedPoints += rejectedPoints;
    this.lastProblem = rejectedPoints > 0 ? problem : undefined;
    if (outcome.kind === 'refused') {
      this.failedRequests++;
      this.warn('the receiver refused a request for good', { problem, points: pointCount });
    } else {
      this.lastSuccessMillis = Date.now();
      if (this.failuresInARow > 0) this.options.logger.info('push works again', { failures: this.failuresInARow });
      if (rejectedPoints > 0) this.warn('the receiver rejected some points', { problem, points: rejectedPoints });
      else if (problem !== undefined) this.warn('the receiver sent a warning', { problem });
    }
    this.failuresInARow = 0;
  }

  private retryLater(problem: string, afterMillis = 0): void {
    this.options.queue.keep();
    this.failedRequests++;
    this.lastProblem = problem;
    const backoffMillis = Math.min(FIRST_BACKOFF_MILLIS * 2 ** this.failuresInARow++, this.options.maxBackoffMillis);
    const askedMillis = Math.min(afterMillis, MAX_RETRY_AFTER_MILLIS);
    // Jitter comes on top of the receiver's wait too, or all hosts that it told to wait would return together.
    const delayMillis = Math.ceil(Math.max(askedMillis, backoffMillis / 2) + (Math.random() * backoffMillis) / 2);
    this.warn('push failed, and will be retried', { problem, retry_in_ms: delayMillis });
    const timer = setTimeout(() => this.retryNow(), delayMillis);
    this.retry = { timer, notBeforeMillis: performance.now() + askedMillis };
  }

  private retryNow(): void {
    clearTimeout(this.retry?.timer);
    this.retry = undefined;
    this.wake();
  }
}
