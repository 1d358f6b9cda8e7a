import { nameFilter } from '../../config/name-filter.js';
import {
  listInfinibandAdapters,
  listInfinibandPorts,
  readInfinibandAdapter,
  readInfinibandCounters,
  readInfinibandLink,
} from '../../linux/net/infiniband.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';
import { PORT_LABELS, portCounters } from './infiniband-counters.js';

const info = gauge('node_infiniband_info', "The adapter's board, firmware and type.", [
  'device',
  'board_id',
  'firmware_version',
  'hca_type',
]);
const link = fieldMetrics(PORT_LABELS, {
  state: gauge('node_infiniband_state_id', 'Logical state: 1 down, 2 initialising, 3 armed, 4 active.'),
  physicalState: gauge(
    'node_infiniband_physical_state_id',
    'Physical state: 2 polling, 3 disabled, 5 up, 6 recovering.',
  ),
  bytesPerSecond: gauge('node_infiniband_rate_bytes_per_second', 'Speed of the link.'),
});

const deviceFilter = nameFilter('collector.infiniband.device', 'adapters');

export const infiniband = defineCollector({
  name: 'infiniband',
  summary: 'State, traffic and errors of each InfiniBand or RoCE port.',
  comesWithDevice: true,
  metrics: [info, link, ...portCounters.map(([, metrics]) => metrics)],
  flags: [deviceFilter],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    return async (host, out) => {
      for (const device of listInfinibandAdapters(host).filter(isWanted)) {
        const { boardId, firmwareVersion, type } = await readInfinibandAdapter(host, device);
        out.add(info, 1, device, boardId, firmwareVersion, type);
        for (const port of listInfinibandPorts(host, device)) {
          out.addFields(link, await readInfinibandLink(host, port), device, port.name);
          for (const [group, metrics] of portCounters) {
            out.addFields(metrics, await readInfinibandCounters(host, port, group, metrics.fields), device, port.name);
          }
        }
      }
    };
  },
});
