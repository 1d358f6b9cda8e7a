import { nameFilter } from '../config/name-filter.js';
import { readInterfaceStatistic } from '../linux/net-class.js';
import { readInterfaceTraffic } from '../linux/net-dev.js';
import { defineCollector } from '../metrics/collector.js';
import { counter, fieldMetrics } from '../metrics/metric.js';

const traffic = fieldMetrics(['device'], {
  receivedBytes: counter('node_network_receive_bytes_total', 'Bytes received.'),
  receivedPackets: counter('node_network_receive_packets_total', 'Packets received.'),
  receiveErrors: counter('node_network_receive_errs_total', 'Bad packets received.'),
  receiveDrops: counter('node_network_receive_drop_total', 'Packets received but dropped or missed.'),
  receiveOverruns: counter('node_network_receive_fifo_total', 'Overruns of the receive buffer.'),
  receiveFrameErrors: counter(
    'node_network_receive_frame_total',
    'Packets received with a bad length, checksum or alignment.',
  ),
  receivedCompressed: counter('node_network_receive_compressed_total', 'Compressed packets received.'),
  receivedMulticast: counter('node_network_receive_multicast_total', 'Multicast packets received.'),
  sentBytes: counter('node_network_transmit_bytes_total', 'Bytes sent.'),
  sentPackets: counter('node_network_transmit_packets_total', 'Packets sent.'),
  sendErrors: counter('node_network_transmit_errs_total', 'Packets that could not be sent.'),
  sendDrops: counter('node_network_transmit_drop_total', 'Packets dropped on their way out.'),
  sendUnderruns: counter('node_network_transmit_fifo_total', 'Underruns of the send buffer.'),
  collisions: counter('node_network_transmit_colls_total', 'Collisions while sending.'),
  carrierErrors: counter('node_network_transmit_carrier_total', 'Packets not sent because the carrier was lost.'),
  sentCompressed: counter('node_network_transmit_compressed_total', 'Compressed packets sent.'),
});
const unhandled = counter(
  'node_network_receive_nohandler_total',
  'Packets dropped because the interface was inactive.',
  ['device'],
);

const deviceFilter = nameFilter('collector.netdev.device', 'interfaces', {
  excludeAliases: ['collector.netdev.device-blacklist', 'collector.netdev.ignored-devices'],
  includeAliases: ['collector.netdev.device-whitelist', 'collector.netdev.accept-devices'],
});

export const netdev = defineCollector({
  name: 'netdev',
  summary: 'Traffic, errors and drops of each network interface.',
  metrics: [traffic, unhandled],
  flags: [deviceFilter],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    return (host, out) => {
      for (const { name, counts } of readInterfaceTraffic(host)) {
        if (!isWanted(name)) continue;
        out.addFields(traffic, counts, name);
        out.add(unhandled, readInterfaceStatistic(host, name, 'rx_nohandler'), name);
      }
    };
  },
});
