import { readDrbdDevices } from '../../linux/block/drbd.js';
import { decimal, kibibytes } from '../../linux/parse/values.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge } from '../../metrics/metric.js';

const DEVICE = ['device'] as const;
const NODE = ['device', 'node'] as const;

const FIGURES = [
  ['ns', kibibytes, counter('node_drbd_network_sent_bytes_total', 'Data sent to the peer.', DEVICE)],
  ['nr', decimal, counter('node_drbd_network_received_bytes_total', 'KiB from the peer, as in node_exporter.', DEVICE)],
  ['dw', kibibytes, counter('node_drbd_disk_written_bytes_total', 'Data written to the local disk.', DEVICE)],
  ['dr', kibibytes, counter('node_drbd_disk_read_bytes_total', 'Data read from the local disk.', DEVICE)],
  ['al', decimal, counter('node_drbd_activitylog_writes_total', 'Writes to the activity log.', DEVICE)],
  ['bm', decimal, counter('node_drbd_bitmap_writes_total', 'Writes to the bitmap.', DEVICE)],
  ['lo', decimal, gauge('node_drbd_local_pending', 'Requests that the local disk has not answered.', DEVICE)],
  ['pe', decimal, gauge('node_drbd_remote_pending', 'Requests that the peer has not answered.', DEVICE)],
  ['ua', decimal, gauge('node_drbd_remote_unacknowledged', "The peer's requests that await an answer.", DEVICE)],
  ['ap', decimal, gauge('node_drbd_application_pending', "Programs' requests that await an answer.", DEVICE)],
  ['ep', decimal, gauge('node_drbd_epochs', 'Write epochs that are open.', DEVICE)],
  ['oos', kibibytes, gauge('node_drbd_out_of_sync_bytes', 'Data in which the two disks differ.', DEVICE)],
] as const;
const PAIRS = [
  ['ro', 'Primary', gauge('node_drbd_node_role_is_primary', 'Whether the node is primary.', NODE)],
  ['ds', 'UpToDate', gauge('node_drbd_disk_state_is_up_to_date', "Whether the node's disk is up to date.", NODE)],
] as const;
const connected = gauge('node_drbd_connected', 'Whether the state of the connection is "Connected".', DEVICE);

export const drbd = defineCollector({
  name: 'drbd',
  summary: 'Replication state and traffic of each DRBD 8 device.',
  optIn: true,
  metrics: [...[...FIGURES, ...PAIRS].map(([, , metric]) => metric), connected],
  collect(host, out) {
    for (const { name, fields } of readDrbdDevices(host)) {
      if (fields.has('cs')) out.add(connected, fields.get('cs') === 'Connected', name);
      for (const [key, convert, metric] of FIGURES) out.add(metric, convert(fields.get(key)), name);
      for (const [key, good, metric] of PAIRS) {
        const states = fields.get(key)?.split('/', 2) ?? [];
        states.forEach((state, side) => out.add(metric, state === good, name, side === 0 ? 'local' : 'remote'));
      }
    }
  },
});
