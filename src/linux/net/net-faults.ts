// /sys/class/net/*/statistics: the counters that /proc/net/dev adds together, each on its own.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { interfaceFolder } from './net-class.js';
import { decimal } from '../parse/values.js';

const faultAttributes = attributes({
  receiveDrops: ['rx_dropped', decimal],
  receiveMisses: ['rx_missed_errors', decimal],
  receiveLengthErrors: ['rx_length_errors', decimal],
  receiveRingOverflows: ['rx_over_errors', decimal],
  receiveChecksumErrors: ['rx_crc_errors', decimal],
  receiveAlignmentErrors: ['rx_frame_errors', decimal],
  sendAborts: ['tx_aborted_errors', decimal],
  sendCarrierLosses: ['tx_carrier_errors', decimal],
  sendHeartbeatErrors: ['tx_heartbeat_errors', decimal],
  sendLateCollisions: ['tx_window_errors', decimal],
});

export function readInterfaceFaults(host: Host, name: string): FactsOf<typeof faultAttributes> {
  return faultAttributes.read(host, `${interfaceFolder(name)}/statistics`);
}
