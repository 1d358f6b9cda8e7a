/** What a report from a file or from another host may take up. */
export interface Limits {
  readonly maxBytes: number;
  /** In JSON, objects and lists. */
  readonly maxLines: number;
  /** Only in JSON. */
  readonly maxValues: number;
}

/** Room for every file of every package: a million files take about 130 MB as records, and 170 MB as JSON. */
export const COMMAND_LIMITS: Limits = { maxBytes: 256 * 2 ** 20, maxLines: 2_000_000, maxValues: 12_000_000 };

/** A serving agent has a memory limit to keep, and other requests to answer. */
export const PROBE_LIMITS: Limits = { maxBytes: 8 * 2 ** 20, maxLines: 50_000, maxValues: 500_000 };

export const MAX_LINE_LENGTH = 256 * 1024;
