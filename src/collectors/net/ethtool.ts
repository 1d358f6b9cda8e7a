import { patternFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import type { EthtoolDevice } from '../../linux/net/ethtool.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge, template, untyped } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MODES = (['supported', 'advertised'] as const).map((side) => ({
  side,
  speed: gauge(`node_network_${side}_speed_bytes`, `Bytes a second of each ${side} link mode.`, [
    'device',
    'duplex',
    'mode',
  ]),
  abilities: fieldMetrics(['device'], {
    autonegotiation: gauge(`node_network_autonegotiate_${side}`, `Whether autonegotiation is ${side}.`),
    pause: gauge(`node_network_pause_${side}`, `Whether pause frames are ${side}.`),
    asymmetricPause: gauge(`node_network_asymmetricpause_${side}`, `Whether one-way pause frames are ${side}.`),
  }),
}));
const port = gauge('node_network_supported_port_info', 'The kinds of port that the card has.', ['device', 'type']);
const negotiates = gauge('node_network_autonegotiate', 'Whether autonegotiation is on.', ['device']);
const info = gauge('node_ethtool_info', 'The driver and firmware of the interface.', [
  'bus_info',
  'device',
  'driver',
  'expansion_rom_version',
  'firmware_version',
  'version',
]);
const statistic = template(untyped('node_ethtool_<statistic>', "The driver's statistic <statistic>.", ['device']));

const devices = nameFilter('collector.ethtool.device', 'interfaces');
const statisticsFlag = patternFlag('collector.ethtool.metrics-include', 'Report only the statistics that match.');

export const ethtool = defineCollector({
  name: 'ethtool',
  summary: "Each interface's driver, link modes and the statistics of `ethtool -S`.",
  optIn: true,
  needsNativeCallsFor: 'those of ethtool',
  metrics: [...MODES.flatMap(({ speed, abilities }) => [speed, abilities]), port, negotiates, info, statistic],
  flags: [devices, statisticsFlag],
  create(settings) {
    const [isWanted, wantedStatistics] = [devices.resolve(settings), settings.get(statisticsFlag)];
    return async (host, out) => {
      const { readEthtool } = await import('../../linux/net/ethtool.js');
      for (const device of await readEthtool(host, isWanted)) {
        addDevice(out, device);
        for (const { name, value } of device.statistics) {
          const key = name.replace(/[^\dA-Za-z]+/g, (gap) => (/^_+$/.test(gap) ? gap : underscoresFor(gap)));
          if (wantedStatistics?.test(key) !== false) out.add(statistic.named(metricPart(key)), value, device.name);
        }
      }
    };
  },
});

/** In node_exporter's names, each run of other characters takes the underscores beside it along. */
function underscoresFor(gap: string): string {
  return '_'.repeat(gap.split('_').filter((run) => run !== '').length);
}

/** `rx_queue_0_bytes` is `received_queue_0_bytes`. The few that every driver has end in `_total`. */
export function metricPart(key: string): string {
  const words = key.toLowerCase().replace(/^_+/, '').split('_');
  const part = words.map((word) => (word === 'rx' ? 'received' : word === 'tx' ? 'transmitted' : word)).join('_');
  return /^(?:[rt]x_(?:bytes|errors|packets)|rx_dropped)$/.test(key) ? `${part}_total` : part;
}

function addDevice(out: Sink, { name, link, driver }: EthtoolDevice): void {
  if (driver !== undefined)
    out.add(info, 1, driver.bus, name, driver.name, driver.expansionRom, driver.firmware, driver.version);
  if (link === undefined) return;
  out.add(negotiates, link.autonegotiation, name);
  for (const type of link.supported.ports) out.add(port, 1, name, type);
  for (const { side, speed, abilities } of MODES) {
    out.addFields(abilities, link[side], name);
    for (const { mode, duplex, bytesPerSecond } of link[side].speeds)
      out.add(speed, bytesPerSecond, name, duplex, mode);
  }
}
