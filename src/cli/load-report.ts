import type { Settings } from '../config/settings.js';
import { blaming, UsageError } from '../config/usage-error.js';
import { readStandardInput } from '../files/user-file.js';
import { readUserFile } from '../files/user-file.js';
import { COMMAND_LIMITS } from '../report/limits.js';
import { parseReport, type ParsedReport } from '../report/parse.js';
import { DEFAULT_SEPARATOR, parseSeparator } from '../report/separator.js';
import { errorMessage, escapeControls } from '../text/quote.js';
import { NAME } from '../version.js';
import { reportFlags } from './report-flags.js';

export function separatorOf(settings: Settings): string {
  return blaming('--repsep', () => parseSeparator(settings.get(reportFlags.separator) ?? DEFAULT_SEPARATOR));
}

/** Throws `UsageError` for a file that is no report. */
export async function loadReport(path: string, settings: Settings): Promise<ParsedReport> {
  const { maxBytes } = COMMAND_LIMITS;
  try {
    if (path === '-') return await parseAndWarn(await readStandardInput(maxBytes), 'standard input', settings);
    return await parseAndWarn(readUserFile(path, maxBytes), path, settings);
  } catch (error) {
    throw new UsageError(errorMessage(error), { cause: error });
  }
}

/** Names the skipped records on standard error. */
export async function parseAndWarn(text: string, source: string, settings: Settings): Promise<ParsedReport> {
  const separator = separatorOf(settings);
  // With --format=report, --repsep may be meant for the output alone.
  const parsed = await parseReport(text, source, separator).catch(async (error: unknown) => {
    const other = separator === DEFAULT_SEPARATOR ? undefined : await parseReport(text, source).catch(() => undefined);
    if (other === undefined) throw error;
    return other;
  });
  const unnamed = parsed.skippedCount - parsed.problems.length;
  const lines = parsed.problems.map((problem) => `${problem}; skipped`);
  if (unnamed > 0) lines.push(`${source}: ${unnamed} more skipped`);
  for (const line of lines) process.stderr.write(`${NAME}: ${escapeControls(line)}\n`);
  return parsed;
}
