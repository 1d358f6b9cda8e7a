import { readConsoles } from '../../linux/kernel/consoles.js';
import { readKernelVariables } from '../../linux/kernel/kernel-variables.js';
import { decimal } from '../../linux/parse/values.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const numeric = gauge('sysinfo_kernel_setting_value', "A sysctl that is one number, in the kernel's own unit.", [
  'name',
]);
const textual = gauge('sysinfo_kernel_setting_info', 'A sysctl that is text or several numbers.', ['name', 'value']);
const consoleInfo = gauge('sysinfo_kernel_console_info', 'Each console. The primary one is /dev/console.', [
  'device',
  'primary',
]);

export const kernelSettings = defineCollector({
  name: 'kernel_settings',
  summary: "The kernel's chief limits and settings, and its consoles.",
  optIn: true,
  metrics: [numeric, textual, consoleInfo],
  collect(host, out) {
    for (const [name, value] of readKernelVariables(host)) {
      const number = decimal(value);
      if (number === undefined) out.addInfo(textual, { name, value });
      else out.add(numeric, number, name);
    }
    for (const { device, isPrimary } of readConsoles(host)) {
      out.addInfo(consoleInfo, { device, primary: String(isPrimary) });
    }
  },
});
