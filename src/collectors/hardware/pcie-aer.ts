import { readPcieErrors } from '../../linux/hardware/pcie-errors.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter } from '../../metrics/metric.js';

const errors = counter(
  'sysinfo_pcie_errors_total',
  'Errors that the PCIe device has reported, by severity: correctable, nonfatal or fatal.',
  ['device', 'severity'],
);

export const pcieAer = defineCollector({
  name: 'pcie_aer',
  summary: 'Errors of each PCIe device that has Advanced Error Reporting.',
  comesWithDevice: true,
  metrics: [errors],
  async collect(host, out) {
    for (const { address, severity, count } of await readPcieErrors(host)) out.add(errors, count, address, severity);
  },
});
