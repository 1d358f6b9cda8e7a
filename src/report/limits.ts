/** What a report from a file or from another host may take up. */
export interface Limits {
  readonly maxBytes: number;
  /** In JSON, objects and lists. */
  readonly maxLines: number;
}

/** Room for every file of every package. */
export const COMMAND_LIMITS: Limits = { maxBytes: 64 * 2 ** 20, maxLines: 1_000_000 };

/** A serving agent has a memory limit to keep, and other requests to answer. */
export const PROBE_LIMITS: Limits = { maxBytes: 8 * 2 ** 20, maxLines: 50_000 };

export const MAX_LINE_LENGTH = 256 * 1024;
