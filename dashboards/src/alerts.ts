// The one source of deploy/alerts.yml, the chart's PrometheusRule and the dashboards' lists of problems.
// No rule aggregates a target's labels away, so those that route an alert, such as cluster or team, reach it.
import { agentAlerts } from './alerts/agent.js';
import type { Alert } from './alerts/alert.js';
import { diskAlerts } from './alerts/disks.js';
import { filesystemAlerts } from './alerts/filesystems.js';
import { hardwareAlerts } from './alerts/hardware.js';
import { kernelAlerts } from './alerts/kernel.js';
import { networkAlerts } from './alerts/network.js';
import { serviceAlerts } from './alerts/services.js';
import { vanishedAlerts } from './alerts/vanished.js';

export const alerts: readonly Alert[] = [
  ...filesystemAlerts,
  ...diskAlerts,
  ...hardwareAlerts,
  ...vanishedAlerts,
  ...kernelAlerts,
  ...networkAlerts,
  ...serviceAlerts,
  ...agentAlerts,
];

/** In the form of a Prometheus rules file. */
export function ruleFile(): object {
  const rules = alerts.map(({ name, severity, condition, for: wait, summary, subject, detail }) => {
    const part = subject === undefined ? '' : `{{ $labels.${subject} }} on `;
    const description = `${part}{{ $labels.instance }} ${detail}`;
    const annotations = { summary, description, runbook: `docs/alerts.md#${name.toLowerCase()}` };
    return { alert: name, expr: condition, for: wait, labels: { severity }, annotations };
  });
  return { groups: [{ name: 'sysinfo-exporter', rules }] };
}
