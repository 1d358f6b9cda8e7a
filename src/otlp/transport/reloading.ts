import { statSync, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Logger } from '../../log/logger.js';
import { errorMessage } from '../../text/quote.js';
import { diskCalls } from '../disk-calls.js';

/**
 * Calls `load` now, and again whenever one of the files has changed. Only the first call may throw: after it, a file
 * that is missing, half written or on a disk that hangs leaves the last good value in use.
 */
export function reloading<Value>(paths: readonly string[], load: () => Value, logger: Logger): () => Promise<Value> {
  let version = paths.map((path) => versionOf(statNow(path))).join();
  let value = load();
  if (paths.length === 0) return () => Promise.resolve(value);
  const call = diskCalls();
  const currentVersion = async (): Promise<string> => {
    const versions = [];
    for (const path of paths) versions.push(versionOf(await stat(path).catch(() => undefined)));
    return versions.join();
  };
  let faultyVersion: string | undefined;
  return async () => {
    let latest = 'no answer';
    try {
      latest = await call(currentVersion);
      if (latest !== version) value = load();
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

function statNow(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function versionOf(stats: Stats | undefined): string {
  if (stats === undefined) return 'missing';
  // A pipe can be read only once.
  return stats.isFile() ? [stats.ino, stats.size, stats.ctimeMs].join(':') : 'not a file';
}
