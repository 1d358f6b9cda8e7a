import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import type { Family } from '../metrics/family.js';
import { renderExposition } from '../prometheus/exposition.js';
import { escapeControls } from '../text/quote.js';
import { createAgent } from './create-agent.js';
import { print } from './output.js';
import { fromReportFlag } from './report-flags.js';

export async function dump(settings: Settings): Promise<void> {
  const families = settings.isGiven(fromReportFlag)
    ? await ofReport(settings)
    : (await createAgent(settings).scrape()).families;
  const text = renderExposition(families, 'text');
  // The format lets a label hold any character, and a terminal would obey some of them.
  await print(process.stdout.isTTY ? text.split('\n').map(escapeControls).join('\n') : text);
}

async function ofReport(settings: Settings): Promise<Family[]> {
  const path = settings.get(fromReportFlag);
  // An unset shell variable must not pass this host's metrics off as another's.
  if (path === undefined) throw new UsageError('--from-report is empty');
  const { loadReport } = await import('./load-report.js');
  const { reportFamilies } = await import('../report/families.js');
  return reportFamilies(await loadReport(path, settings));
}
