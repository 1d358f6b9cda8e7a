import type { Format } from './flags.js';
import { writeJson } from './json.js';
import type { Report } from './model.js';
import { writePretty } from './pretty/index.js';
import { writeRecords } from './write-records.js';

export function writeReport(
  report: Report,
  format: Format,
  { separator, isColoured }: { readonly separator?: string; readonly isColoured?: boolean } = {},
): string {
  if (format === 'json') return writeJson(report);
  return format === 'report' ? writeRecords(report, separator) : writePretty(report, { isColoured });
}
