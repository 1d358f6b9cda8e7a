// What `tc -s qdisc` shows. The numbers are those of linux/rtnetlink.h and linux/gen_stats.h.
import type { Host } from '../../host/host.js';
import { readLinkNames } from './links.js';
import { canAskNetwork } from './proc-net.js';
import { dumpRouting } from './rtnetlink.js';

const TCA = { KIND: 1, STATS2: 7 };
const TCA_STATS = { BASIC: 1, QUEUE: 3 };
const TC_H_ROOT = 0xffffffff;

type Figure = 'bytes' | 'packets' | 'queuedPackets' | 'queuedBytes' | 'drops' | 'requeues' | 'overlimits';
export type Qdisc = Readonly<Record<Figure, number | undefined>> & { readonly device: string; readonly kind: string };

/** Each interface's root qdisc, whose figures include those of the qdiscs below it. */
export async function readRootQdiscs(host: Host): Promise<Qdisc[]> {
  if (!canAskNetwork(host)) return [];
  const names = await readLinkNames(host);
  const qdiscs = await dumpRouting(host, 'RTM_GETQDISC', (message, attributesAt) => {
    // struct tcmsg: the family, the interface, the handle and the parent.
    const device = names.get(message.u32(4));
    if (device === undefined || message.u32(12) !== TC_H_ROOT) return undefined;
    const attributes = message.attributes(attributesAt);
    const statistics = attributes.get(TCA.STATS2)?.attributes();
    const [basic, queue] = [statistics?.get(TCA_STATS.BASIC), statistics?.get(TCA_STATS.QUEUE)];
    return {
      device,
      kind: attributes.get(TCA.KIND)?.text() ?? '',
      bytes: basic?.u64(),
      packets: basic?.u32(8),
      queuedPackets: queue?.u32(),
      queuedBytes: queue?.u32(4),
      drops: queue?.u32(8),
      requeues: queue?.u32(12),
      overlimits: queue?.u32(16),
    };
  });
  return qdiscs ?? [];
}
