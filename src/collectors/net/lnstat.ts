import { listNetworkCaches, readCacheStatistics } from '../../linux/net/cache-statistics.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, template } from '../../metrics/metric.js';

const column = template(
  counter('node_lnstat_<column>_total', 'The column <column> of a file in /proc/net/stat.', ['subsystem', 'cpu']),
);

export const lnstat = defineCollector({
  name: 'lnstat',
  summary: 'Statistics of the neighbour, route and connection caches, by CPU.',
  optIn: true,
  metrics: [column],
  collect(host, out) {
    for (const cache of listNetworkCaches(host)) {
      const { names, rows } = readCacheStatistics(host, cache);
      rows.forEach((row, cpu) => names.forEach((name, index) => out.add(column.named(name), row[index], cache, cpu)));
    }
  },
});
