import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { attributes, listNumbered, type FactsOf, type NumberedEntry } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';
import { nonEmpty } from '../parse/values.js';

const clockAttributes = attributes({
  available: ['available_clocksource', splitFields],
  current: ['current_clocksource', nonEmpty],
});

export function readClockSources(host: Host): ({ readonly device: number } & FactsOf<typeof clockAttributes>)[] {
  return host.inventory(listClocks, { maxAgeMillis: INVENTORY_REFRESH_MILLIS }).map(({ number, path }) => {
    return { device: number, ...clockAttributes.read(host, path) };
  });
}

function listClocks(host: Host): NumberedEntry[] {
  return listNumbered(host, '/sys/devices/system/clocksource', 'clocksource');
}
