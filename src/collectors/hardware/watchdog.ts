import { readWatchdogs } from '../../linux/hardware/watchdogs.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const values = fieldMetrics(['name'], {
  accessCs0: gauge('node_watchdog_access_cs0', 'Whether an ASPEED controller booted from its second flash chip.'),
  bootStatus: gauge('node_watchdog_bootstatus', "The watchdog's status bits at boot; 32 means that it reset the host."),
  firmwareVersion: gauge('node_watchdog_fw_version', "The version of the watchdog's firmware."),
  noWayOut: gauge('node_watchdog_nowayout', 'Whether the watchdog cannot be stopped once started.'),
  pretimeoutSeconds: gauge('node_watchdog_pretimeout_seconds', 'How long before a reset the watchdog warns.'),
  secondsLeft: gauge('node_watchdog_timeleft_seconds', 'Time until the watchdog resets the host.'),
  timeoutSeconds: gauge('node_watchdog_timeout_seconds', 'How long the watchdog waits for a sign of life.'),
});
const info = gauge('node_watchdog_info', "The watchdog's kind and state.", [
  'identity',
  'name',
  'options',
  'pretimeout_governor',
  'state',
  'status',
]);

export const watchdog = defineCollector({
  name: 'watchdog',
  summary: 'Watchdog timers and their state.',
  comesWithDevice: true,
  metrics: [values, info],
  async collect(host, out) {
    for (const device of await readWatchdogs(host)) {
      out.addFields(values, device, device.name);
      out.addInfo(info, { ...device, pretimeout_governor: device.pretimeoutGovernor });
    }
  },
});
