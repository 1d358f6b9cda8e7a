import { readNfsMounts, type NfsMount } from '../../linux/fs/mountstats.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge, type LabelNames, type Metric } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const EXPORT = ['export', 'protocol', 'mountaddr'];
const [TRANSPORT, OPERATION] = [
  [...EXPORT, 'transport'],
  [...EXPORT, 'operation'],
];

const total = (name: string, help: string, labels: LabelNames = EXPORT): Metric =>
  counter(`node_mountstats_nfs_${name}_total`, help, labels);

// Each list has the order of the kernel's columns, with gaps for those that have no metric.
type Row = readonly (Metric | undefined)[];

const ROWS: Readonly<Record<string, Row>> = {
  age: [total('age_seconds', 'Time since the export was mounted.')],
  bytes: [
    total('read_bytes', 'Bytes that programs read through the page cache.'),
    total('write_bytes', 'Bytes that programs wrote through the page cache.'),
    total('direct_read_bytes', 'Bytes that programs read with O_DIRECT.'),
    total('direct_write_bytes', 'Bytes that programs wrote with O_DIRECT.'),
    total('total_read_bytes', 'Bytes fetched from the server.'),
    total('total_write_bytes', 'Bytes sent to the server.'),
    total('read_pages', 'Pages read into the page cache.'),
    total('write_pages', 'Pages written from the page cache.'),
  ],
  events: `inode_revalidate dnode_revalidate data_invalidate attribute_invalidate vfs_open vfs_lookup vfs_access
    vfs_update_page vfs_read_page vfs_read_pages vfs_write_page vfs_write_pages vfs_getdents vfs_setattr vfs_flush
    vfs_fsync vfs_lock vfs_file_release - truncation write_extension silly_rename short_read short_write jukebox_delay
    pnfs_read pnfs_write`
    .split(/\s+/)
    .map((event) => (event === '-' ? undefined : total(`event_${event}`, `The NFS client's ${event} events.`))),
};
const TRANSPORT_ROW: Row = [
  undefined,
  total('transport_bind', 'Times that rpcbind was asked for the port.', TRANSPORT),
  total('transport_connect', 'Times that the client connected.', TRANSPORT),
  undefined,
  gauge('node_mountstats_nfs_transport_idle_time_seconds', 'Time since the last call.', TRANSPORT),
  total('transport_sends', 'Calls sent.', TRANSPORT),
  total('transport_receives', 'Replies received.', TRANSPORT),
  total('transport_bad_transaction_ids', 'Replies that matched no call.', TRANSPORT),
  undefined,
  total('transport_backlog_queue', 'Length of the backlog queue, summed over all sends.', TRANSPORT),
  gauge('node_mountstats_nfs_transport_maximum_rpc_slots', 'The most calls that were open at once.', TRANSPORT),
  total('transport_sending_queue', 'Length of the sending queue, summed over all sends.', TRANSPORT),
  total('transport_pending_queue', 'Length of the pending queue, summed over all sends.', TRANSPORT),
];
const OPERATION_ROW: Row = [
  total('operations_requests', 'Operations.', OPERATION),
  total('operations_transmissions', 'Calls sent for them, repeats included.', OPERATION),
  total('operations_major_timeouts', 'Times that the server counted as not responding.', OPERATION),
  total('operations_sent_bytes', 'Bytes sent, headers included.', OPERATION),
  total('operations_received_bytes', 'Bytes received, headers included.', OPERATION),
  total('operations_queue_time_seconds', 'Time that calls waited to be sent.', OPERATION),
  total('operations_response_time_seconds', 'Time that calls waited for their replies.', OPERATION),
  total('operations_request_time_seconds', 'Time that operations took in all.', OPERATION),
];
const FIRST_COLUMN_IN_MILLIS = 5;
const mountInfo = gauge('node_mountstats_nfs_mountpoint_info', 'Where the export is mounted.', [
  ...EXPORT,
  'mountpoint',
]);

export const mountstats = defineCollector({
  name: 'mountstats',
  summary: 'Traffic, operations and latency of each mounted NFS export.',
  optIn: true,
  metrics: [...Object.values(ROWS), TRANSPORT_ROW, OPERATION_ROW, mountInfo]
    .flat()
    .filter((metric) => metric !== undefined),
  collect(host, out) {
    const described = new Set<string>();
    for (const mount of readNfsMounts(host)) {
      const protocol = mount.transports[0]?.protocol;
      if (protocol === undefined) continue;
      const labels = [mount.source, protocol, mount.serverAddress];
      out.add(mountInfo, 1, ...labels, mount.mountPoint);
      // Where an export is mounted twice, the first mount's figures stand.
      if (!described.has(labels.join())) addMount(out, mount, labels);
      described.add(labels.join());
    }
  },
});

function addMount(out: Sink, mount: NfsMount, labels: readonly (string | undefined)[]): void {
  const addRow = (row: Row, values: readonly number[] = [], ...more: (string | number)[]): void =>
    row.forEach((metric, column) => metric && out.add(metric, values[column], ...labels, ...more));
  for (const [key, row] of Object.entries(ROWS)) addRow(row, mount.rows.get(key));
  mount.transports.forEach(({ columns }, index) => addRow(TRANSPORT_ROW, columns, index));
  for (const [operation, counts] of mount.operations)
    addRow(
      OPERATION_ROW,
      counts.map((count, column) => (column < FIRST_COLUMN_IN_MILLIS ? count : count / 1000)),
      operation,
    );
}
