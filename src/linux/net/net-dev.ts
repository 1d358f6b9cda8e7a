import type { Host } from '../../host/host.js';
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
}

const parseNetDev = rowParser(
  (_, line): InterfaceTraffic | undefined => {
    // A name can hold colons, and a large first count follows the last one without a space.
    const colon = line.lastIndexOf(':');
    const counts = trafficColumns(splitFields(line.slice(colon + 1)));
    return colon < 1 || counts === undefined ? undefined : { name: line.slice(0, colon).trim(), counts };
  },
  { headerLines: 2 },
);

export function readInterfaceTraffic(host: Host): readonly InterfaceTraffic[] {
  return parseNetFile(host, 'dev', parseNetDev) ?? [];
}
