import { queryAdjtimex } from '../host/adjtimex.js';
import { libcProblem } from '../host/libc.js';
import type { Logger } from '../log/logger.js';
import type { Collector } from './collector.js';

/** Call it once, at start. The series that need a C function would otherwise be missing without a word. */
export function warnOfLackingNativeCalls(collectors: readonly Collector[], logger: Logger): void {
  const lacking = collectors.flatMap(({ needsNativeCallsFor = [] }) => needsNativeCallsFor);
  if (process.platform !== 'linux' || lacking.length === 0) return;
  const problem = libcProblem();
  if (problem !== undefined) {
    logger.warn('native calls cannot be made, so some series are missing', { missing: lacking.join(', '), problem });
  } else if (collectors.some(({ name }) => name === 'timex') && queryAdjtimex() === undefined) {
    logger.warn('a sandbox forbids adjtimex, so some series are missing', { missing: 'node_timex_*' });
  }
}
