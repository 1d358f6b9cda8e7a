import { readBonds } from '../../linux/net/bonding.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const members = fieldMetrics(['master'], {
  memberCount: gauge('node_bonding_slaves', 'Interfaces in the bond.'),
  activeCount: gauge('node_bonding_active', 'Interfaces in the bond whose link is up.'),
});

export const bonding = defineCollector({
  name: 'bonding',
  summary: 'Members of bonded interfaces, and how many are up.',
  comesWithDevice: true,
  metrics: [members],
  async collect(host, out) {
    for (const bond of await readBonds(host)) out.addFields(members, bond, bond.name);
  },
});
