import { groupBy } from '../../facts/group-by.js';
import { canAskNetwork } from '../../linux/net/proc-net.js';
import { dumpNextHops } from '../../linux/net/routes.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

/** Who made a route: RTPROT_* of linux/rtnetlink.h. */
const PROTOCOLS = new Map(
  `0:unspec 1:redirect 2:kernel 3:boot 4:static 8:gated 9:ra 10:mrt 11:zebra 12:bird 13:dnrouted 14:xorp 15:ntk 16:dhcp
  17:mrouted 42:babel 186:bgp 187:isis 188:ospf 189:rip 192:eigrp`
    .split(/\s+/)
    .map((entry) => [parseInt(entry), entry.split(':')[1]]),
);

const info = gauge('node_network_route_info', 'Each next hop of each unicast route, in any table.', [
  'device',
  'src',
  'dest',
  'gw',
  'priority',
  'proto',
  'weight',
]);
const count = gauge('node_network_routes', 'Routes that lead through the interface.', ['device']);

export const networkRoute = defineCollector({
  name: 'network_route',
  summary: 'The routing tables.',
  optIn: true,
  needsNativeCallsFor: 'node_network_route*',
  metrics: [info, count],
  async collect(host, out) {
    const hops = (canAskNetwork(host) ? await dumpNextHops(host) : undefined) ?? [];
    for (const [device, group] of groupBy(hops, (hop) => hop.device)) out.add(count, group.length, device);
    for (const { device, source, destination, prefixLength, gateway, metric, protocol, weight } of hops) {
      const dest = prefixLength === 0 ? 'default' : `${destination}/${prefixLength}`;
      out.add(info, 1, device, source, dest, gateway, metric, PROTOCOLS.get(protocol) ?? 'unknown', weight);
    }
  },
});
