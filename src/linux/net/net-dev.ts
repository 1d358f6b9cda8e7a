import type { Host } from '../../host/host.js';
import { readNumber } from '../parse/attributes.js';
import { readLinks, STATISTIC_INDEX, type Link } from './links.js';
import { interfaceFolder } from './net-class.js';
import { parseNetFile } from './proc-net.js';
import { columns, rowParser, splitFields } from '../parse/table.js';
import { decimal } from '../parse/values.js';

const trafficColumns = columns({
  receivedBytes: decimal,
  receivedPackets: decimal,
  receiveErrors: decimal,
  receiveDrops: decimal,
  receiveOverruns: decimal,
  receiveFrameErrors: decimal,
  receivedCompressed: decimal,
  receivedMulticast: decimal,
  sentBytes: decimal,
  sentPackets: decimal,
  sendErrors: decimal,
  sendDrops: decimal,
  sendUnderruns: decimal,
  collisions: decimal,
  carrierErrors: decimal,
  sentCompressed: decimal,
});

export interface InterfaceTraffic {
  readonly name: string;
  readonly counts: NonNullable<ReturnType<typeof trafficColumns>>;
  /** Any counter by the kernel's name, such as `rx_crc_errors`. `counts` leaves some out, and adds others together. */
  statistic(name: string): number | undefined;
}

const parseNetDev = rowParser(
  (_, line) => {
    // A name can hold colons, and a large first count follows the last one without a space.
    const colon = line.lastIndexOf(':');
    const counts = trafficColumns(splitFields(line.slice(colon + 1)));
    return colon < 1 || counts === undefined ? undefined : { name: line.slice(0, colon).trim(), counts };
  },
  { headerLines: 2 },
);

export async function readInterfaceTraffic(host: Host, withNetlink = true): Promise<readonly InterfaceTraffic[]> {
  const links = withNetlink ? await readLinks(host) : undefined;
  if (links !== undefined) return links.map(trafficOf);
  return (parseNetFile(host, 'dev', parseNetDev) ?? []).map(({ name, counts }) => ({
    name,
    counts,
    statistic: (statistic) => readNumber(host, `${interfaceFolder(name)}/statistics/${statistic}`),
  }));
}

/** With the sums that /proc/net/dev makes (net/core/net-procfs.c). */
function trafficOf({ name, statistics }: Link): InterfaceTraffic {
  const statistic = (key: string): number | undefined => statistics[STATISTIC_INDEX[key] ?? -1];
  const of = (key: string): number => statistics[STATISTIC_INDEX[key] ?? -1] ?? 0;
  const counts = {
    receivedBytes: of('rx_bytes'),
    receivedPackets: of('rx_packets'),
    receiveErrors: of('rx_errors'),
    receiveDrops: of('rx_dropped') + of('rx_missed_errors'),
    receiveOverruns: of('rx_fifo_errors'),
    receiveFrameErrors: of('rx_length_errors') + of('rx_over_errors') + of('rx_crc_errors') + of('rx_frame_errors'),
    receivedCompressed: of('rx_compressed'),
    receivedMulticast: of('multicast'),
    sentBytes: of('tx_bytes'),
    sentPackets: of('tx_packets'),
    sendErrors: of('tx_errors'),
    sendDrops: of('tx_dropped'),
    sendUnderruns: of('tx_fifo_errors'),
    collisions: of('collisions'),
    carrierErrors:
      of('tx_carrier_errors') + of('tx_aborted_errors') + of('tx_window_errors') + of('tx_heartbeat_errors'),
    sentCompressed: of('tx_compressed'),
  };
  return { name, counts, statistic };
}
