import type { Host } from '../../host/host.js';
import { attributes, listNumbered, type FactsOf } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';
import { nonEmpty } from '../parse/values.js';

const clockAttributes = attributes({
  available: ['available_clocksource', splitFields],
  current: ['current_clocksource', nonEmpty],
});

export function readClockSources(host: Host): ({ readonly device: number } & FactsOf<typeof clockAttributes>)[] {
  return listNumbered(host, '/sys/devices/system/clocksource', 'clocksource').map(({ number, path }) => {
    return { device: number, ...clockAttributes.read(host, path) };
  });
}
