import { fromAgents } from '../promql.js';
import type { Alert } from './alert.js';
import { rose } from './events.js';

export const hardwareAlerts: readonly Alert[] = [
  {
    name: 'SysinfoPcieErrors',
    severity: 'warning',
    // The alert's own severity replaces the metric's, and two alerts with the same labels would fail the rule.
    ...rose(['sysinfo_pcie_errors_total{severity!="correctable"}'], (query) => `max without (severity) (${query})`),
    summary: 'A PCIe device has uncorrected errors',
    subject: 'device',
    detail: 'has reported a PCIe error that was not corrected.',
  },
  {
    name: 'SysinfoPcieLinkNoisy',
    severity: 'warning',
    condition: 'increase(sysinfo_pcie_errors_total{severity="correctable"}[15m]) > 100',
    for: '1h',
    summary: 'A PCIe link keeps correcting errors',
    subject: 'device',
    detail: 'corrects over 100 PCIe errors every 15 minutes.',
  },
  {
    name: 'SysinfoMemoryUncorrectableErrors',
    severity: 'critical',
    ...rose(['node_edac_uncorrectable_errors_total'], fromAgents),
    summary: 'Memory has errors that ECC could not correct',
    detail: 'has an uncorrectable memory error on controller {{ $labels.controller }}.',
  },
  {
    name: 'SysinfoMemoryCorrectedErrors',
    severity: 'warning',
    condition: fromAgents('increase(node_edac_correctable_errors_total[1d]) > 100'),
    summary: 'ECC keeps correcting memory errors',
    detail: 'has corrected over 100 memory errors in a day on controller {{ $labels.controller }}.',
  },
  {
    name: 'SysinfoTemperatureCritical',
    severity: 'warning',
    condition: fromAgents('node_hwmon_temp_celsius >= (node_hwmon_temp_crit_celsius > 0)'),
    for: '5m',
    summary: 'A sensor is at its critical temperature',
    subject: 'chip',
    detail: 'is at {{ $value }} °C.',
  },
];
