import { switchFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import type { Host } from '../../host/host.js';
import { readText } from '../../linux/parse/attributes.js';
import { readInterfaceAddresses } from '../../linux/net/interface-addresses.js';
import { interfaceFolder } from '../../linux/net/net-class.js';
import { readInterfaceTraffic } from '../../linux/net/net-dev.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge, type FieldMetrics, type LabelNames, type Metric } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const traffic = fieldMetrics(['device'], {
  receivedBytes: counter('node_network_receive_bytes_total', 'Bytes received.'),
  receivedPackets: counter('node_network_receive_packets_total', 'Packets received.'),
  receivedCompressed: counter('node_network_receive_compressed_total', 'Compressed packets received.'),
  sentBytes: counter('node_network_transmit_bytes_total', 'Bytes sent.'),
  sentPackets: counter('node_network_transmit_packets_total', 'Packets sent.'),
  sentCompressed: counter('node_network_transmit_compressed_total', 'Compressed packets sent.'),
});
const inactive = fieldMetrics(['device'], {
  rx_nohandler: counter('node_network_receive_nohandler_total', 'Packets dropped because the interface was inactive.'),
});
const usualCounts = fieldMetrics(['device'], {
  receiveErrors: counter('node_network_receive_errs_total', 'Bad packets received.'),
  receiveDrops: counter('node_network_receive_drop_total', 'Packets received but dropped or missed.'),
  receiveOverruns: counter('node_network_receive_fifo_total', 'Overruns of the receive buffer.'),
  receiveFrameErrors: counter(
    'node_network_receive_frame_total',
    'Packets received with a bad length, checksum or alignment.',
  ),
  receivedMulticast: counter('node_network_receive_multicast_total', 'Multicast packets received.'),
  sendErrors: counter('node_network_transmit_errs_total', 'Packets that could not be sent.'),
  sendDrops: counter('node_network_transmit_drop_total', 'Packets dropped on their way out.'),
  sendUnderruns: counter('node_network_transmit_fifo_total', 'Underruns of the send buffer.'),
  collisions: counter('node_network_transmit_colls_total', 'Collisions while sending.'),
  carrierErrors: counter('node_network_transmit_carrier_total', 'Packets not sent because the carrier was lost.'),
});

const detail = (name: string, help: string): Metric<[]> =>
  counter(`node_network_${name}_total`, `${help} Only with detailed metrics.`);

const detailedCounts = fieldMetrics(['device'], {
  receiveErrors: detail('receive_errors', 'Bad packets received.'),
  receiveOverruns: detail('receive_fifo_errors', 'Overruns of the receive buffer.'),
  receivedMulticast: detail('multicast', 'Multicast packets received.'),
  sendErrors: detail('transmit_errors', 'Packets that could not be sent.'),
  sendDrops: detail('transmit_dropped', 'Packets dropped on their way out.'),
  sendUnderruns: detail('transmit_fifo_errors', 'Underruns of the send buffer.'),
  collisions: detail('collisions', 'Collisions while sending.'),
});
const detailedFaults = fieldMetrics(['device'], {
  rx_dropped: detail('receive_dropped', 'Packets received but not processed.'),
  rx_missed_errors: detail('receive_missed_errors', 'Packets that the host did not take from the device in time.'),
  rx_length_errors: detail('receive_length_errors', 'Packets received with a bad length.'),
  rx_over_errors: detail('receive_over_errors', "Overflows of the device's receive queue."),
  rx_crc_errors: detail('receive_crc_errors', 'Packets received with a bad checksum.'),
  rx_frame_errors: detail('receive_frame_errors', 'Packets received with a bad alignment.'),
  tx_aborted_errors: detail('transmit_aborted_errors', 'Packets that the device gave up sending.'),
  tx_carrier_errors: detail('transmit_carrier_errors', 'Packets not sent because the carrier was lost.'),
  tx_heartbeat_errors: detail('transmit_heartbeat_errors', 'Failed signal quality tests of half-duplex Ethernet.'),
  tx_window_errors: detail('transmit_window_errors', 'Packets not sent because of a late collision.'),
});
const addressInfo = gauge('node_network_address_info', "Each interface's IP addresses.", [
  'address',
  'device',
  'netmask',
  'scope',
]);

const deviceFilter = nameFilter('collector.netdev.device', 'interfaces', {
  excludeAliases: ['collector.netdev.device-blacklist', 'collector.netdev.ignored-devices'],
  includeAliases: ['collector.netdev.device-whitelist', 'collector.netdev.accept-devices'],
});
const addressFlag = switchFlag('collector.netdev.address-info', 'Report node_network_address_info.');
const aliasFlag = switchFlag('collector.netdev.label-ifalias', "Add each interface's alias as the label ifalias.");
const detailFlag = switchFlag(
  'collector.netdev.enable-detailed-metrics',
  'Count each kind of error apart, under other names than the usual dashboards use.',
);
const netlinkFlag = switchFlag(
  'collector.netdev.netlink',
  'Use netlink where that is possible, and not /proc/net/dev.',
  true,
);

export const netdev = defineCollector({
  name: 'netdev',
  summary: 'Traffic, errors and drops of each network interface.',
  metrics: [traffic, inactive, usualCounts, detailedCounts, detailedFaults, addressInfo],
  flags: [deviceFilter, addressFlag, aliasFlag, detailFlag, netlinkFlag],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    const [withAddresses, withAlias, isDetailed, withNetlink] = [addressFlag, aliasFlag, detailFlag, netlinkFlag].map(
      (flag) => settings.get(flag),
    );
    const labelled = <Field extends string>(group: FieldMetrics<Field>): FieldMetrics<Field> =>
      withAlias ? withAliasLabel(group) : group;
    const metrics = {
      traffic: labelled(traffic),
      inactive: labelled(inactive),
      counts: isDetailed ? labelled(detailedCounts) : labelled(usualCounts),
      usual: labelled(usualCounts),
      faults: labelled(detailedFaults),
    };
    return async (host, out) => {
      for (const found of await readInterfaceTraffic(host, withNetlink)) {
        const { name, counts } = found;
        if (!isWanted(name)) continue;
        const labels = withAlias ? [name, readText(host, `${interfaceFolder(name)}/ifalias`)] : [name];
        out.addFields(metrics.traffic, counts, ...labels);
        out.addFields(metrics.counts, counts, ...labels);
        out.addFields(metrics.inactive, { rx_nohandler: found.statistic('rx_nohandler') }, ...labels);
        if (!isDetailed) continue;
        // Without netlink, node_exporter keeps the usual names of the columns that are sums.
        if (withNetlink === false) out.addFields(metrics.usual, counts, ...labels);
        const faults = Object.fromEntries(detailedFaults.fields.map((field) => [field, found.statistic(field)]));
        out.addFields<string, LabelNames>(metrics.faults, faults, ...labels);
      }
      if (withAddresses) await addAddresses(host, out, isWanted);
    };
  },
});

function withAliasLabel<Field extends string>({ fields, metrics }: FieldMetrics<Field>): FieldMetrics<Field> {
  return {
    fields,
    metrics: metrics.map((metric) => ({ ...metric, labelNames: ['device', 'ifalias'], template: metric })),
  };
}

async function addAddresses(host: Host, out: Sink, isWanted: (name: string) => boolean): Promise<void> {
  for (const { device, address, prefixLength, scope } of await readInterfaceAddresses(host)) {
    if (device === undefined || !isWanted(device)) continue;
    // node_exporter knows two scopes, and counts loopback as link-local.
    const isLocal = scope === 'host' || scope === 'link';
    out.addInfo(addressInfo, { address, device, netmask: prefixLength, scope: isLocal ? 'link-local' : 'global' });
  }
}
