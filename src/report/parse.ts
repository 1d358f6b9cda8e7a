import { errorMessage, quote } from '../text/quote.js';
import { hasJson, readJson } from './json.js';
import { COMMAND_LIMITS } from './limits.js';
import type { Report } from './model.js';
import { readRecords } from './read-records.js';
import { neverPause, type ReadContext } from './reading.js';
import { DEFAULT_SEPARATOR } from './separator.js';

const MAX_NAMED_PROBLEMS = 20;

export interface ParsedReport {
  readonly report: Report;
  readonly skippedCount: number;
  /** The first few of the skipped records, as `source:line: cause`. */
  readonly problems: readonly string[];
}

/** Records or JSON. Rejects, naming `source`, where the text is over a limit or holds no facts at all. */
export async function parseReport(
  text: string,
  source: string,
  separator = DEFAULT_SEPARATOR,
  limits = COMMAND_LIMITS,
  pause = neverPause,
): Promise<ParsedReport> {
  const problems: string[] = [];
  let skippedCount = 0;
  const skip: ReadContext['skip'] = (place, cause) => {
    if (++skippedCount <= MAX_NAMED_PROBLEMS) problems.push(`${source}:${place}: ${cause}`);
  };
  let report: Report;
  try {
    const context = { limits, pause, skip };
    report = await (hasJson(text) ? readJson(text, context) : readRecords(text, separator, context));
  } catch (error) {
    throw new Error(`${source}: ${errorMessage(error)}`, { cause: error });
  }
  if (Object.keys(report).length > 0) return { report, skippedCount, problems };
  const example = ['general', '', 'hostname', 'Host name', 'db1'].join(separator);
  throw new Error(`${source}: no records; ${problems[0] ?? `expected JSON, or lines such as ${quote(example)}`}`);
}
