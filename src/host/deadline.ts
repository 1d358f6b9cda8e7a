/** The call did not return in time, or no thread was free to make it. */
export class TimeoutError extends Error {
  constructor() {
    super('no answer in time');
  }
}

/** Waits for `work` no longer than this, and then gives what `onTimeout` gives or throws. The work itself goes on. */
export function withDeadline<T, Late>(
  work: Promise<T>,
  timeoutMillis: number,
  onTimeout: () => Late,
): Promise<T | Late> {
  return new Promise((resolve, reject) => {
    // After a stall of the event loop, timers run before the results that arrived meanwhile.
    const timer = setTimeout(
      () => setImmediate(() => isSettled || resolve(Promise.resolve().then(onTimeout))),
      Math.ceil(timeoutMillis),
    );
    let isSettled = false;
    const stopTimer = (): void => {
      isSettled = true;
      clearTimeout(timer);
    };
    work.then(resolve, reject);
    work.then(stopTimer, stopTimer);
  });
}
