import { timeZoneAt } from '../../host/runtime.js';
import { readClockSources } from '../../linux/system/clocksource.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const now = gauge('node_time_seconds', "The host's clock, in Unix time.");
const zoneOffset = gauge('node_time_zone_offset_seconds', 'How far local time is ahead of UTC.', ['time_zone']);
const available = gauge('node_time_clocksource_available_info', 'Clock sources that the kernel could use.', [
  'clocksource',
  'device',
]);
const current = gauge('node_time_clocksource_current_info', 'The clock source in use.', ['clocksource', 'device']);

export const time = defineCollector({
  name: 'time',
  summary: 'The clock, its source and the time zone.',
  metrics: [now, zoneOffset, available, current],
  collect(host, out) {
    const nowMillis = Date.now();
    const zone = timeZoneAt(nowMillis);
    out.add(now, nowMillis / 1000);
    out.add(zoneOffset, zone.offsetSeconds, zone.abbreviation);
    for (const clock of readClockSources(host)) {
      for (const source of clock.available ?? []) out.add(available, 1, source, clock.device);
      if (clock.current !== undefined) out.add(current, 1, clock.current, clock.device);
    }
  },
});
