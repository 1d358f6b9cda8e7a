// The counters of an InfiniBand or RoCE port, by their folder and file in sysfs.
import type { CounterGroup } from '../../linux/net/infiniband.js';
import { counter, fieldMetrics, gauge, type FieldMetrics, type Metric } from '../../metrics/metric.js';

export const PORT_LABELS = ['device', 'port'] as const;

function total(name: string, help: string): Metric<[]> {
  return counter(`node_infiniband_${name}_total`, help);
}

const standard = fieldMetrics(PORT_LABELS, {
  excessive_buffer_overrun_errors: total('excessive_buffer_overrun_errors', 'Runs of receive buffer overruns.'),
  link_downed: total('link_downed', 'Times that the link failed to recover and went down.'),
  link_error_recovery: total('link_error_recovery', 'Times that the link recovered from an error.'),
  local_link_integrity_errors: total('local_link_integrity_errors', 'Times that physical errors passed their limit.'),
  multicast_rcv_packets: total('multicast_packets_received', 'Multicast packets received.'),
  multicast_xmit_packets: total('multicast_packets_transmitted', 'Multicast packets sent.'),
  port_rcv_constraint_errors: total('port_constraint_errors_received', 'Incoming packets that a filter refused.'),
  port_xmit_constraint_errors: total('port_constraint_errors_transmitted', 'Outgoing packets that a filter refused.'),
  port_rcv_data: total('port_data_received_bytes', 'Bytes received.'),
  port_xmit_data: total('port_data_transmitted_bytes', 'Bytes sent.'),
  port_rcv_discards: total('port_discards_received', 'Incoming packets dropped by a port that was down or congested.'),
  port_xmit_discards: total(
    'port_discards_transmitted',
    'Outgoing packets dropped by a port that was down or congested.',
  ),
  port_rcv_errors: total('port_errors_received', 'Packets received with an error.'),
  port_rcv_packets: total('port_packets_received', 'Packets received.'),
  port_xmit_packets: total('port_packets_transmitted', 'Packets sent.'),
  port_rcv_remote_physical_errors: total('port_receive_remote_physical_errors', 'Packets that arrived marked as bad.'),
  port_rcv_switch_relay_errors: total('port_receive_switch_relay_errors', 'Packets that could not be forwarded.'),
  port_xmit_wait: total('port_transmit_wait', 'Ticks in which the port had data but could not send.'),
  symbol_error: total('symbol_error', 'Minor errors on the physical lanes.'),
  unicast_rcv_packets: total('unicast_packets_received', 'Unicast packets received.'),
  unicast_xmit_packets: total('unicast_packets_transmitted', 'Unicast packets sent.'),
  VL15_dropped: total('vl15_dropped', 'Subnet management packets dropped for lack of buffers.'),
});

const legacy = fieldMetrics(PORT_LABELS, {
  port_multicast_rcv_packets: total('legacy_multicast_packets_received', 'Multicast packets received (older drivers).'),
  port_multicast_xmit_packets: total('legacy_multicast_packets_transmitted', 'Multicast packets sent (older drivers).'),
  port_rcv_data_64: total('legacy_data_received_bytes', 'Bytes received (older drivers).'),
  port_xmit_data_64: total('legacy_data_transmitted_bytes', 'Bytes sent (older drivers).'),
  port_rcv_packets_64: total('legacy_packets_received', 'Packets received (older drivers).'),
  port_xmit_packets_64: total('legacy_packets_transmitted', 'Packets sent (older drivers).'),
  port_unicast_rcv_packets: total('legacy_unicast_packets_received', 'Unicast packets received (older drivers).'),
  port_unicast_xmit_packets: total('legacy_unicast_packets_transmitted', 'Unicast packets sent (older drivers).'),
});

const hardware = fieldMetrics(PORT_LABELS, {
  lifespan: gauge('node_infiniband_lifespan_seconds', 'How long the kernel reuses the hardware counters.'),
  duplicate_request: total('duplicate_requests_packets', 'Requests received a second time.'),
  implied_nak_seq_err: total('implied_nak_seq_errors', 'Acknowledgements that skipped an awaited response.'),
  local_ack_timeout_err: total('local_ack_timeout_errors', 'Acknowledgements that did not come in time.'),
  np_cnp_sent: total('np_cnp_packets_sent', 'Congestion notifications sent.'),
  np_ecn_marked_roce_packets: total('np_ecn_marked_roce_packets_received', 'RoCE packets with a congestion mark.'),
  out_of_buffer: total('out_of_buffer_drops', 'Packets dropped because no receive request was posted.'),
  out_of_sequence: total('out_of_sequence_packets_received', 'Packets received out of order.'),
  packet_seq_err: total('packet_sequence_errors', 'Sequence errors that the peer reported.'),
  req_cqe_error: total('req_cqes_errors', 'Completions with an error, as requester.'),
  req_cqe_flush_error: total('req_cqes_flush_errors', 'Completions flushed, as requester.'),
  req_remote_access_errors: total('req_remote_access_errors', 'Remote access errors, as requester.'),
  req_remote_invalid_request: total('req_remote_invalid_request_errors', 'Requests that the peer found invalid.'),
  resp_cqe_error: total('resp_cqes_errors', 'Completions with an error, as responder.'),
  resp_cqe_flush_error: total('resp_cqes_flush_errors', 'Completions flushed, as responder.'),
  resp_local_length_error: total('resp_local_length_errors', 'Length errors, as responder.'),
  resp_remote_access_errors: total('resp_remote_access_errors', 'Remote access errors, as responder.'),
  rnr_nak_retry_err: total('rnr_nak_retry_packets_received', '"Receiver not ready" answers received.'),
  roce_adp_retrans: total('roce_adp_retransmits', 'Adaptive retransmissions of RoCE traffic.'),
  roce_adp_retrans_to: total('roce_adp_retransmits_timeout', 'Time-outs in adaptive retransmission.'),
  roce_slow_restart: total('roce_slow_restart_used', 'Uses of RoCE slow restart.'),
  roce_slow_restart_cnps: total('roce_slow_restart_cnps', 'Congestion notifications caused by slow restart.'),
  roce_slow_restart_trans: total('roce_slow_restart', 'Changes into the slow restart state.'),
  rp_cnp_handled: total('rp_cnp_packets_handled', 'Congestion notifications acted on.'),
  rp_cnp_ignored: total('rp_cnp_ignored_packets_received', 'Congestion notifications ignored.'),
  rx_atomic_requests: total('rx_atomic_requests', 'Atomic requests received.'),
  rx_dct_connect: total('rx_dct_connect_requests', 'Requests for a dynamic connection received.'),
  rx_read_requests: total('rx_read_requests', 'RDMA reads received.'),
  rx_write_requests: total('rx_write_requests', 'RDMA writes received.'),
  rx_icrc_encapsulated: total('rx_icrc_encapsulated_errors', 'RoCE packets with a wrong checksum.'),
});

export const portCounters: readonly (readonly [CounterGroup, FieldMetrics<string, typeof PORT_LABELS>])[] = [
  ['counters', standard],
  ['counters_ext', legacy],
  ['hw_counters', hardware],
];
