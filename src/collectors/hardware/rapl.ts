import { switchFlag } from '../../config/flag.js';
import { readPowerZones } from '../../linux/hardware/powercap.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, template } from '../../metrics/metric.js';

const byName = template(counter('node_rapl_<zone>_joules_total', 'Energy used by the zone <zone>.', ['index', 'path']));
const byLabel = counter('node_rapl_joules_total', 'Energy used by the zone.', ['index', 'path', 'rapl_zone']);

const zoneLabelFlag = switchFlag('collector.rapl.enable-zone-label', "Put the zone in a label, not the metric's name.");

export const rapl = defineCollector({
  name: 'rapl',
  summary: 'Energy used by CPU packages, cores and memory.',
  comesWithDevice: true,
  metrics: [byName, byLabel],
  flags: [zoneLabelFlag],
  create(settings) {
    const withZoneLabel = settings.get(zoneLabelFlag);
    return (host, out) => {
      for (const { kind, index, path, energyJoules } of readPowerZones(host)) {
        // node_exporter labels a zone with the path under --path.sysfs.
        const mountedPath = host.roots.sysfs + path.slice('/sys'.length);
        if (withZoneLabel) out.add(byLabel, energyJoules, index, mountedPath, kind);
        else out.add(byName.named(kind), energyJoules, index, mountedPath);
      }
    };
  },
});
