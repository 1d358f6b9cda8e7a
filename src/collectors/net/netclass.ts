import { patternFlag, switchFlag } from '../../config/flag.js';
import { readNetworkInterfaces, type NetworkInterface } from '../../linux/net/net-class.js';
import { defineCollector, enabledCollectors } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { addNetlinkExtras, asNetlinkVariant, netlinkMetrics } from './netclass-netlink.js';
import { netdev } from './netdev.js';

const properties = fieldMetrics(['device'], {
  carrierChanges: counter('node_network_carrier_changes_total', 'Times that the link came or went.'),
  carrierDownChanges: counter('node_network_carrier_down_changes_total', 'Times that the link went down.'),
  carrierUpChanges: counter('node_network_carrier_up_changes_total', 'Times that the link came up.'),
  group: gauge('node_network_net_dev_group', "The number of the interface's group."),
  index: gauge('node_network_iface_id', "The interface's index."),
  linkIndex: gauge('node_network_iface_link', 'The index of the interface that it sends through.'),
  linkMode: gauge('node_network_iface_link_mode', 'Link mode: 0 default, 1 dormant until a program says otherwise.'),
  mtuBytes: gauge('node_network_mtu_bytes', 'The largest packet that it carries.'),
  protocolType: gauge('node_network_protocol_type', 'Its ARPHRD_ hardware type: 1 is Ethernet.'),
  transmitQueueLength: gauge('node_network_transmit_queue_length', 'Packets that its send queue can hold.'),
});
const settingProperties = fieldMetrics(['device'], {
  addressAssignType: gauge(
    'node_network_address_assign_type',
    'Origin of the address: 0 permanent, 1 random, 2 borrowed, 3 set.',
  ),
  deviceId: gauge('node_network_device_id', 'Tells apart the interfaces that share an address.'),
  flags: gauge('node_network_flags', "The interface's IFF_ bits."),
  nameAssignType: gauge(
    'node_network_name_assign_type',
    'Origin of the name: 1 enumerated, 2 predictable, 3 user, 4 renamed.',
  ),
});
const status = fieldMetrics(['device'], {
  isUp: gauge('node_network_up', 'Whether its operational state is "up".'),
  carrier: gauge('node_network_carrier', 'Whether it has a link.'),
  dormant: gauge('node_network_dormant', 'Whether it waits for an event such as authentication.'),
  speed: gauge('node_network_speed_bytes', 'Link speed in bytes a second; negative where unknown.'),
});
const info = gauge('node_network_info', 'Addresses and state of the interface.', [
  'address',
  'adminstate',
  'broadcast',
  'device',
  'duplex',
  'ifalias',
  'operstate',
]);

const ignoredFlag = patternFlag('collector.netclass.ignored-devices', 'Leave out the interfaces that match.');
const validSpeedFlag = switchFlag('collector.netclass.ignore-invalid-speed', 'Give no speed where it is unknown.');
const netlinkFlag = switchFlag(
  'collector.netclass.netlink',
  "Give the labels and values of node_exporter's netlink variant.",
);
const statisticsFlag = switchFlag(
  'collector.netclass_rtnl.with-stats',
  "With that flag and without netdev, give each interface's counters too.",
);

export const netclass = defineCollector({
  name: 'netclass',
  summary: 'State, speed and settings of each network interface.',
  metrics: [properties, settingProperties, status, info, ...netlinkMetrics],
  flags: [ignoredFlag, validSpeedFlag, netlinkFlag, statisticsFlag],
  create(settings) {
    const ignored = settings.get(ignoredFlag);
    const lowestSpeed = settings.get(validSpeedFlag) ? 0 : -Infinity;
    const isNetlinkVariant = settings.get(netlinkFlag);
    // netdev has the same names, as counters.
    const withStatistics = settings.get(statisticsFlag) && enabledCollectors([netdev], settings).length === 0;
    return async (host, out) => {
      const interfaces = await readNetworkInterfaces(host, (name) => ignored?.test(name) !== true);
      for (const found of isNetlinkVariant ? await asNetlinkVariant(host, interfaces) : interfaces) {
        addInterface(out, found, lowestSpeed);
        if (isNetlinkVariant && found.link !== undefined) addNetlinkExtras(out, found.link, withStatistics);
      }
    };
  },
});

function addInterface(out: Sink, found: NetworkInterface, lowestSpeed: number): void {
  const { name, state, mode, carrier, dormant, adminState } = found;
  out.addFields(properties, state, name);
  out.addFields(settingProperties, found.settings, name);
  const isUp = state.operationalState ? state.operationalState === 'up' : undefined;
  const speed = (mode?.speedBytesPerSecond ?? 0) >= lowestSpeed ? mode?.speedBytesPerSecond : undefined;
  out.addFields(status, { isUp, carrier, dormant, speed }, name);
  out.addInfo(info, {
    address: state.address,
    adminstate: adminState,
    broadcast: state.broadcast,
    device: name,
    duplex: mode?.duplex,
    ifalias: state.alias,
    operstate: state.operationalState,
  });
}
