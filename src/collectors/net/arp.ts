import { switchFlag } from '../../config/flag.js';
import { nameFilter } from '../../config/name-filter.js';
import { readArpCounts } from '../../linux/net/arp.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const entries = gauge('node_arp_entries', 'Entries in the ARP table.', ['device']);

const devices = nameFilter('collector.arp.device', 'interfaces');
const netlinkFlag = switchFlag(
  'collector.arp.netlink',
  'No effect: /proc/net/arp gives the same counts as netlink.',
  true,
  { hidden: true },
);

export const arp = defineCollector({
  name: 'arp',
  summary: 'ARP table entries by interface.',
  metrics: [entries],
  flags: [devices, netlinkFlag],
  create(settings) {
    const isWanted = devices.resolve(settings);
    return (host, out) => {
      for (const [device, count] of readArpCounts(host)) if (isWanted(device)) out.add(entries, count, device);
    };
  },
});
