import type { DisplayConnector } from '../../facts/device.js';
import type { Host } from '../../host/host.js';
import { attributes } from '../parse/attributes.js';
import { nonEmpty } from '../parse/values.js';

/** The list of modes, which starts with the preferred one, waits for the lock that is held while a display is probed. */
const connectorAttributes = attributes({
  status: ['status', nonEmpty],
  isEnabled: ['enabled', (text) => text === 'enabled'],
  mode: ['modes', (text) => nonEmpty(text.split('\n')[0])],
});

export async function readDisplayConnectors(host: Host): Promise<DisplayConnector[]> {
  const connectors: DisplayConnector[] = [];
  for (const entry of host.list('/sys/class/drm')) {
    const [, card, name] = /^(card\d+)-(.+)$/.exec(entry) ?? [];
    if (card === undefined || name === undefined) continue;
    const state = await connectorAttributes.readSlow(host, `/sys/class/drm/${entry}`);
    if (state.status !== undefined) connectors.push({ card, name, ...state });
  }
  return connectors;
}
