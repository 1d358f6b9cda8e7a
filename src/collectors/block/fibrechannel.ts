import {
  listFibreChannelHosts,
  readFibreChannelCounters,
  readFibreChannelPort,
} from '../../linux/block/fibre-channel.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const statistics = fieldMetrics(['fc_host'], {
  dumped_frames: counter('node_fibrechannel_dumped_frames_total', 'Frames lost for lack of buffers.'),
  error_frames: counter('node_fibrechannel_error_frames_total', 'Frames received with an error.'),
  fcp_packet_aborts: counter('node_fibrechannel_fcp_packet_aborts_total', 'SCSI commands aborted.'),
  invalid_crc_count: counter('node_fibrechannel_invalid_crc_total', 'Frames with a wrong checksum.'),
  invalid_tx_word_count: counter('node_fibrechannel_invalid_tx_words_total', 'Invalid transmission words.'),
  link_failure_count: counter('node_fibrechannel_link_failure_total', 'Link failures.'),
  loss_of_signal_count: counter('node_fibrechannel_loss_of_signal_total', 'Times that the signal was lost.'),
  loss_of_sync_count: counter('node_fibrechannel_loss_of_sync_total', 'Times that synchronisation was lost.'),
  nos_count: counter('node_fibrechannel_nos_total', '"Not operational" sequences seen.'),
  rx_frames: counter('node_fibrechannel_rx_frames_total', 'Frames received.'),
  rx_words: counter('node_fibrechannel_rx_words_total', 'Words of four bytes received.'),
  tx_frames: counter('node_fibrechannel_tx_frames_total', 'Frames sent.'),
  tx_words: counter('node_fibrechannel_tx_words_total', 'Words of four bytes sent.'),
  seconds_since_last_reset: counter('node_fibrechannel_seconds_since_last_reset_total', 'Age of these statistics.'),
});
const info = gauge('node_fibrechannel_info', "The port's identity, state and speed.", [
  'fc_host',
  'speed',
  'port_state',
  'port_type',
  'port_id',
  'port_name',
  'fabric_name',
  'symbolic_name',
  'supported_classes',
  'supported_speeds',
  'dev_loss_tmo',
]);

export const fibrechannel = defineCollector({
  name: 'fibrechannel',
  summary: 'State, traffic and errors of each Fibre Channel port.',
  comesWithDevice: true,
  metrics: [statistics, info],
  async collect(host, out) {
    for (const adapter of listFibreChannelHosts(host)) {
      const port = await readFibreChannelPort(host, adapter);
      out.addInfo(info, {
        fc_host: adapter.name,
        speed: port.speed,
        port_state: port.state,
        port_type: port.type,
        port_id: port.id,
        port_name: port.portName,
        fabric_name: port.fabricName,
        symbolic_name: port.symbolicName,
        supported_classes: port.supportedClasses,
        supported_speeds: port.supportedSpeeds,
        dev_loss_tmo: port.deviceLossTimeout,
      });
      out.addFields(statistics, await readFibreChannelCounters(host, adapter, statistics.fields), adapter.name);
    }
  },
});
