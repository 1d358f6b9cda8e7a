// What a report from a file or from another host may take up.

export const MAX_REPORT_BYTES = 64 * 2 ** 20;
export const MAX_REPORT_LINES = 1_000_000;
export const MAX_LINE_LENGTH = 256 * 1024;
