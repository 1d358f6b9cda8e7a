import { TimeoutError, withDeadline } from './deadline.js';

interface Call {
  readonly result: Promise<unknown>;
  /** Runs from when the call was queued, and anew from when it got its thread. */
  readonly clock: { sinceMillis: number; isQueued: boolean };
  /** A caller's time ran out while it had its thread. */
  wasGivenUp: boolean;
}

/** For a call that has been reported as hung before its time-out, by a caller with less time than that. */
const SECOND_CHANCE_MILLIS = 250;

let callsInProcess = 0;

/** True while any blocking call of this process has not returned. */
export function hasPendingCalls(): boolean {
  return callsInProcess > 0;
}

/**
 * A share of libuv's pool. Dead file servers, stuck devices and text files each have their own, so that none starves
 * another, and together they leave threads for DNS, zlib and crypto.
 */
export function shareOfThreads(fraction: number): number {
  return Math.max(2, Math.floor((Number(process.env.UV_THREADPOOL_SIZE) || 4) * fraction));
}

/**
 * System calls that may never return, such as statfs on a dead NFS mount. Such a call cannot be cancelled and holds
 * its thread, so there is at most one per key, and the next is made only when it has come back.
 */
export class BlockingCalls {
  private readonly calls = new Map<string, Call>();
  private readonly waitingForThread = new Set<() => void>();
  private busyThreads = 0;
  private queueMovedAtMillis = 0;

  constructor(private readonly maxThreads: number) {}

  isPending(key: string): boolean {
    return this.calls.has(key);
  }

  /**
   * Rejects with `TimeoutError` once the call is `timeoutMillis` old, or at `deadlineMillis` on the monotonic clock.
   * A call that is already overdue is therefore not waited for again. Time in a queue that moves does not count: the
   * last of a thousand healthy mounts is not hung.
   */
  async run<T>(key: string, start: () => Promise<T>, timeoutMillis: number, deadlineMillis = Infinity): Promise<T> {
    const call = this.calls.get(key) ?? this.begin(key, start);
    const { result, clock } = call;
    const endMillis = Math.min(deadlineMillis, call.wasGivenUp ? performance.now() + SECOND_CHANCE_MILLIS : Infinity);
    const remainingMillis = (): number => {
      const sinceMillis = clock.isQueued ? Math.max(clock.sinceMillis, this.queueMovedAtMillis) : clock.sinceMillis;
      return Math.ceil(Math.min(sinceMillis + timeoutMillis, endMillis) - performance.now());
    };
    // Handlers pile up on a promise that never settles, so an overdue call gets no more of them.
    if (remainingMillis() <= 0) throw new TimeoutError();
    const wait = (): Promise<T> =>
      withDeadline(result as Promise<T>, remainingMillis(), () => {
        if (remainingMillis() > 0) return wait();
        call.wasGivenUp = !clock.isQueued;
        throw new TimeoutError();
      }) as Promise<T>;
    return wait();
  }

  private begin(key: string, start: () => Promise<unknown>): Call {
    const clock = { sinceMillis: performance.now(), isQueued: this.busyThreads >= this.maxThreads };
    const call = { result: this.runOnThread(key, start, clock), clock, wasGivenUp: false };
    // A failure is reported to those who wait for it, and by then there may be none.
    call.result.catch(() => undefined);
    this.calls.set(key, call);
    return call;
  }

  private async runOnThread(key: string, start: () => Promise<unknown>, clock: Call['clock']): Promise<unknown> {
    if (clock.isQueued) {
      await new Promise<void>((takeOver) => this.waitingForThread.add(takeOver));
      clock.sinceMillis = this.queueMovedAtMillis = performance.now();
      clock.isQueued = false;
    } else {
      this.busyThreads++;
    }
    callsInProcess++;
    try {
      return await start();
    } finally {
      callsInProcess--;
      this.calls.delete(key);
      this.handOverThread();
    }
  }

  private handOverThread(): void {
    for (const takeOver of this.waitingForThread) {
      this.waitingForThread.delete(takeOver);
      takeOver();
      return;
    }
    this.busyThreads--;
  }
}
