import { stringify } from 'yaml';
import { ruleFile } from './alerts.js';
import { buildDashboard } from './board.js';
import { boards } from './boards/index.js';

/** Helm reads no file outside a chart, so it gets copies. */
const CHART_FILES = 'helm/sysinfo-exporter/files';

/** Folders in which every JSON file is generated. */
export const DASHBOARD_FOLDERS = ['dashboards', `${CHART_FILES}/dashboards`] as const;

/** Contents by path in the checkout. */
export function generatedFiles(): Map<string, string> {
  const rules = `# Generated from dashboards/src/alerts.ts.\n${stringify(ruleFile(), { lineWidth: 0 })}`;
  const files = new Map([
    ['deploy/alerts.yml', rules],
    [`${CHART_FILES}/alerts.yml`, rules],
  ]);
  const [readableFolder, chartFolder] = DASHBOARD_FOLDERS;
  for (const board of boards) {
    const dashboard = buildDashboard(board);
    files.set(`${readableFolder}/${board.name}.json`, `${JSON.stringify(dashboard, undefined, 2)}\n`);
    files.set(`${chartFolder}/${board.name}.json`, `${JSON.stringify(dashboard)}\n`);
  }
  return files;
}
