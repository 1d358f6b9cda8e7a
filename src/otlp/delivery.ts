import { describeError } from '../host/errors.js';
import type { Logger } from '../log/logger.js';
import { MINUTE_MILLIS, throttledWarning, type ThrottledWarning } from '../log/throttle.js';
import { halveBatch, type Batch } from './batch.js';
import type { Queue, Waiting } from './queue.js';
import { meansTooOld, Refusals, TOO_OLD_ADVICE } from './refusals.js';
import type { Outcome } from './transport/reply.js';

const FIRST_BACKOFF_MILLIS = 1000;
const MAX_RETRY_AFTER_MILLIS = 15 * 60_000;

export interface DeliveryOptions {
  readonly queue: Queue;
  readonly send: (batch: Batch) => Promise<Outcome>;
  /** A request of one current point. */
  readonly probe: () => Batch;
  readonly maxBackoffMillis: number;
  readonly logger: Logger;
}

/** Sends the queue's requests in order, one at a time, and each until the receiver accepts it or it is known to be bad. */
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
  private readonly refusals: Refusals;
  /** Of the oldest request. Where it was too large, its parts go one by one, and an outage repeats none of them. */
  private unsent: { readonly whole: Buffer; readonly parts: Batch[] } | undefined;

  constructor(private readonly options: DeliveryOptions) {
    this.warn = throttledWarning(options.logger, MINUTE_MILLIS);
    this.refusals = new Refusals(() => this.send(options.probe()));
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
    try {
      for (let waiting = await this.next(); waiting !== undefined; waiting = await this.next()) {
        if (!(await this.sendInParts(waiting.batch))) return;
        await waiting.settle();
      }
    } catch (error) {
      if (!this.isStopped) this.retryLater(`cannot read the spool: ${describeError(error)}`);
    } finally {
      this.draining = undefined;
    }
  }

  /** False where some of it has to wait. */
  private async sendInParts(whole: Batch): Promise<boolean> {
    if (this.unsent?.whole.equals(whole.gzipped) !== true) this.unsent = { whole: whole.gzipped, parts: [whole] };
    const { parts } = this.unsent;
    for (let part = parts[0]; part !== undefined; part = parts[0]) {
      const sendPart = this.send.bind(this, part);
      let outcome = await sendPart();
      if (outcome.kind === 'too large' && part.pointCount > 1) {
        this.warn('the receiver finds a request too large, so it is split; lower --otlp.max-request-size', {
          problem: outcome.problem,
        });
        parts.splice(0, 1, ...halveBatch(part));
        continue;
      }
      if (outcome.kind === 'refused' || outcome.kind === 'too large')
        outcome = await this.refusals.judge(outcome, sendPart);
      if (this.isStopped) return false;
      if (outcome.kind === 'retry') {
        this.retryLater(outcome.problem, outcome.afterMillis);
        return false;
      }
      this.count(part, outcome);
      parts.shift();
    }
    this.unsent = undefined;
    return true;
  }

  private async send(batch: Batch): Promise<Outcome> {
    const outcome: Outcome = this.isStopped ? { kind: 'retry', problem: 'stopped' } : await this.options.send(batch);
    if (outcome.kind !== 'accepted') this.failedRequests++;
    return outcome;
  }

  private async next(): Promise<Waiting | undefined> {
    const waiting = await this.options.queue.oldest();
    return this.isStopped ? undefined : waiting;
  }

  private count({ pointCount }: Batch, outcome: Exclude<Outcome, { kind: 'retry' }>): void {
    const { problem } = outcome;
    const rejectedPoints = outcome.kind === 'accepted' ? Math.min(pointCount, outcome.rejectedPoints) : pointCount;
    const fields = { problem, points: rejectedPoints, advice: meansTooOld(problem) ? TOO_OLD_ADVICE : undefined };
    this.sentPoints += pointCount - rejectedPoints;
    this.rejectedPoints += rejectedPoints;
    this.lastProblem = rejectedPoints > 0 ? problem : undefined;
    if (outcome.kind !== 'accepted') {
      this.warn('the receiver refused a request for good', fields);
      return;
    }
    this.refusals.noteDelivery();
    this.lastSuccessMillis = Date.now();
    if (this.failuresInARow > 0) this.options.logger.info('push works again', { failures: this.failuresInARow });
    if (rejectedPoints > 0) this.warn('the receiver rejected some points', fields);
    else if (problem !== undefined) this.warn('the receiver sent a warning', { problem });
    this.failuresInARow = 0;
  }

  private retryLater(problem: string, afterMillis = 0): void {
    this.options.queue.keep();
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
