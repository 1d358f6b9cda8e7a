import { BlockingCalls } from './blocking-calls.js';
import { TimeoutError } from './deadline.js';

/** Short enough that a last reading still goes out within the default time for stopping. */
export const DISK_TIMEOUT_MILLIS = 2000;

export type DiskCall = <T>(start: () => Promise<T>, timeoutMillis?: number) => Promise<T>;

/**
 * For calls, one after another, on a disk that may hang. One that is overdue rejects with `TimeoutError`, and so do
 * all later ones, at once, until it has returned. A hung disk thus costs one wait and one thread.
 */
export function diskCalls(): DiskCall {
  const calls = new BlockingCalls(1);
  return (start, timeoutMillis = DISK_TIMEOUT_MILLIS) =>
    calls.isPending('') ? Promise.reject(new TimeoutError()) : calls.run('', start, timeoutMillis);
}
