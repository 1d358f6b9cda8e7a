import type { LogFields, Logger } from './logger.js';

/** A flood of different causes must not fill the log either. */
const MAX_WARNINGS_PER_INTERVAL = 64;

/** `cause` tells repeats apart. By default it is the message. */
export type ThrottledWarning = (message: string, fields: LogFields, cause?: string) => void;

/** Warns of each cause once in an interval. Repeats are logged at the debug level. */
export function throttledWarning(logger: Logger, intervalMillis: number): ThrottledWarning {
  const warnedAtMillis = new Map<string, number>();
  return (message, fields, cause = message) => {
    const nowMillis = performance.now();
    for (const [old, atMillis] of warnedAtMillis)
      if (nowMillis - atMillis >= intervalMillis) warnedAtMillis.delete(old);
    const isNew = !warnedAtMillis.has(cause) && warnedAtMillis.size < MAX_WARNINGS_PER_INTERVAL;
    if (isNew) warnedAtMillis.set(cause, nowMillis);
    logger[isNew ? 'warn' : 'debug'](message, fields);
  };
}

export const MINUTE_MILLIS = 60_000;
export const HOUR_MILLIS = 3_600_000;
