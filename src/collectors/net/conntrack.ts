import { readConntrackEvents, readConntrackTable } from '../../linux/net/conntrack.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const table = fieldMetrics([], {
  entries: gauge('node_nf_conntrack_entries', 'Connections being tracked.'),
  limit: gauge('node_nf_conntrack_entries_limit', 'The most connections that can be tracked.'),
});

// These only grow, but node_exporter declares them as gauges.
const events = Object.entries({
  found: 'Look-ups that found an entry.',
  invalid: 'Packets that could not be tracked.',
  ignore: 'Packets that already belonged to an entry.',
  insert: 'Entries inserted.',
  insert_failed: 'Entries that could not be inserted.',
  drop: 'Packets dropped because tracking failed.',
  early_drop: 'Entries evicted to make room in a full table.',
  search_restart: 'Look-ups restarted because the table changed.',
}).map(([column, help]) => ({ column, metric: gauge(`node_nf_conntrack_stat_${column}`, help) }));

export const conntrack = defineCollector({
  name: 'conntrack',
  summary: "Netfilter's connection tracking table and its failures.",
  metrics: [table, ...events.map(({ metric }) => metric)],
  collect(host, out) {
    out.addFields(table, readConntrackTable(host));
    const counts = readConntrackEvents(host);
    for (const { column, metric } of events) out.add(metric, counts?.get(column));
  },
});
