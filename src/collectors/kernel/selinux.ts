import { readSelinux } from '../../linux/kernel/selinux.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const MODE_CODES = { disabled: -1, permissive: 0, enforcing: 1 };

const enabled = gauge('node_selinux_enabled', 'Whether SELinux is on.');
const currentMode = gauge('node_selinux_current_mode', 'The mode in force: 1 enforcing, 0 permissive.');
const configMode = gauge('node_selinux_config_mode', 'The configured mode: 1 enforcing, 0 permissive, -1 disabled.');

export const selinux = defineCollector({
  name: 'selinux',
  summary: 'Whether SELinux is on and enforcing.',
  comesWithDevice: true,
  metrics: [enabled, currentMode, configMode],
  collect(host, out) {
    const state = readSelinux(host);
    out.add(enabled, state !== undefined);
    out.add(currentMode, state?.mode && MODE_CODES[state.mode]);
    out.add(configMode, state?.configuredMode && MODE_CODES[state.configuredMode]);
  },
});
