import { readIpsecDrops } from '../../linux/net/xfrm.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, template } from '../../metrics/metric.js';

const drops = template(counter('node_xfrm_<cause>_packets_total', 'Packets that IPsec dropped for the cause <cause>.'));

export const xfrm = defineCollector({
  name: 'xfrm',
  summary: 'Packets that IPsec dropped, by cause.',
  optIn: true,
  metrics: [drops],
  collect(host, out) {
    for (const { name, value } of readIpsecDrops(host)) out.add(drops.named(name), value);
  },
});
