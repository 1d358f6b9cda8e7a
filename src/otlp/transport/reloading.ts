import { FollowedFiles, type ReadFile } from '../../files/followed-files.js';
import type { Logger } from '../../log/logger.js';

/**
 * Calls `load` now, and again whenever one of its files has changed. Only the first call may throw: after it, a file
 * that is missing, half written or on a disk that hangs leaves the last good value in use.
 */
export function reloading<Value>(
  load: (read: ReadFile) => Value,
  maxBytes: number,
  logger: Logger,
): () => Promise<Value> {
  const files = new FollowedFiles(load, maxBytes);
  return async () => {
    if ((await files.refresh()) && files.problem !== undefined) {
      logger.warn('keeping the last good contents of a file', { problem: files.problem });
    }
    return files.value;
  };
}
