// What needs attention now, with which the Fleet and Host dashboards begin.
import type { PanelBuilder } from '@grafana/grafana-foundation-sdk/table';
import { alerts } from '../alerts.js';
import { RATE_WINDOW, type Alert } from '../alerts/alert.js';
import { AGENT, copyLabel, perHost, withLabel } from '../promql.js';
import { list } from '../table.js';

function problemOf({ condition, listed = condition, severity, summary, subject }: Alert): string {
  const holds = listed.replaceAll(RATE_WINDOW, '[$__rate_interval]');
  const named = subject === undefined ? holds : copyLabel(holds, subject, 'subject');
  return withLabel(withLabel(perHost('group', named, 'subject'), 'problem', summary), 'severity', severity);
}

/** The conditions themselves, and not ALERTS, so that the list needs no rules to be loaded. */
export const problems = alerts.map(problemOf).join('\nor ');

/** Without it, a wrong data source or a retired host would look healthy. */
const noHost = withLabel(
  withLabel(`absent(${AGENT})`, 'problem', 'No selected host is reporting'),
  'severity',
  'unknown',
);

export function problemList(empty: string): PanelBuilder {
  return list(
    'What is wrong',
    "Each alert's condition that holds now, without the alert's wait. Click an instance to open its host.",
    { labels: ['severity', 'problem', 'subject'], least: 'severity', empty },
    `${problems}\nor ${noHost}`,
  );
}
