import { statSync } from 'node:fs';
import type { Logger } from '../../log/logger.js';
import { errorMessage } from '../../text/quote.js';

/**
 * Calls `load` now, and again whenever one of the files has changed. Only the first call may throw: after it, a file
 * that is missing or half written leaves the last good value in use.
 */
export function reloading<Value>(paths: readonly string[], load: () => Value, logger: Logger): () => Value {
  const currentVersion = (): string => paths.map(versionOf).join();
  let version = currentVersion();
  let value = load();
  let faultyVersion: string | undefined;
  return () => {
    const latest = currentVersion();
    if (latest === version) return value;
    try {
      value = load();
      // Only now: a read can fail for a passing reason, such as a lack of descriptors.
      [version, faultyVersion] = [latest, undefined];
    } catch (error) {
      const level = latest === faultyVersion ? 'debug' : 'warn';
      logger[level]('keeping the last good contents of a file', { problem: errorMessage(error) });
      faultyVersion = latest;
    }
    return value;
  };
}

function versionOf(path: string): string {
  try {
    const stats = statSync(path);
    // A pipe can be read only once.
    return stats.isFile() ? [stats.ino, stats.size, stats.ctimeMs].join(':') : 'not a file';
  } catch {
    return 'missing';
  }
}
