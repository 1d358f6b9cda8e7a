// What node_exporter's netclass gives with --collector.netclass.netlink. It differs from the default in labels and values.
import type { Host } from '../../host/host.js';
import { readNegotiatedModes } from '../../linux/net/link-modes.js';
import { STATISTIC_INDEX, type Link } from '../../linux/net/links.js';
import type { NetworkInterface } from '../../linux/net/net-class.js';
import { gauge, template } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const alternativeName = gauge('node_network_altnames_info', "The interface's other names. Only with netlink.", [
  'altname',
  'device',
]);
const statistic = template(
  gauge('node_network_<statistic>_total', "The interface's <statistic>. Only with netclass_rtnl.with-stats.", [
    'device',
  ]),
);

export const netlinkMetrics = [alternativeName, statistic];

/** The same interfaces, as that variant describes them. Those that were read from files stay as they are. */
export async function asNetlinkVariant(
  host: Host,
  interfaces: readonly NetworkInterface[],
): Promise<NetworkInterface[]> {
  const modes = interfaces.some(({ link }) => link !== undefined) ? await readNegotiatedModes(host) : undefined;
  return interfaces.map((found) => {
    const { link, settings, name } = found;
    if (link === undefined) return found;
    const mode = modes?.get(name);
    return {
      ...found,
      settings: { ...settings, flags: link.userFlags },
      adminState: '',
      carrier: link.carrier,
      dormant: link.linkMode,
      mode: mode && { duplex: mode.duplex, speedBytesPerSecond: (mode.speedMegabits * 1e6) / 8 },
    };
  });
}

export function addNetlinkExtras(
  out: Sink,
  { name, alternativeNames, statistics }: Link,
  withStatistics: boolean,
): void {
  for (const other of alternativeNames ?? []) out.add(alternativeName, 1, other, name);
  for (const [key, index] of withStatistics ? Object.entries(STATISTIC_INDEX) : [])
    out.add(statistic.named(key.replace('rx_', 'receive_').replace('tx_', 'transmit_')), statistics[index], name);
}
