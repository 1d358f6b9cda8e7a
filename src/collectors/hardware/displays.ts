import type { DisplayConnector } from '../../facts/device.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readDisplayConnectors } from '../../linux/hardware/drm-connectors.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const info = gauge(
  'sysinfo_display_connector_info',
  "Each graphics connector, its status and its display's preferred mode.",
  ['card', 'connector', 'status', 'mode'],
);
const enabled = gauge('sysinfo_display_connector_enabled', 'Whether the connector is being driven.', [
  'card',
  'connector',
]);

export const displays = defineCollector({
  name: 'displays',
  summary: 'Graphics connectors and the displays on them.',
  optIn: true,
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [info, enabled],
  async collect(host, out) {
    addDisplayConnectors(out, await readDisplayConnectors(host));
  },
});

function addDisplayConnectors(out: Sink, connectors: readonly DisplayConnector[]): void {
  for (const { card, name, status, mode, isEnabled } of connectors) {
    out.addInfo(info, { card, connector: name, status, mode });
    out.add(enabled, isEnabled, card, name);
  }
}
