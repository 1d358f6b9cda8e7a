import { fromAgents } from '../promql.js';
import { NETWORK_CARDS, PERCENT, RATE_WINDOW, type Alert } from './alert.js';

/** Bad packets are not counted among the packets. */
function errorShare(direction: string): string {
  const perSecond = (counter: string): string => `rate(node_network_${direction}_${counter}_total${RATE_WINDOW})`;
  return `${perSecond('errs')} / (${perSecond('errs')} + ${perSecond('packets')})`;
}

export const networkAlerts: readonly Alert[] = [
  {
    name: 'SysinfoAcceptQueueFull',
    severity: 'warning',
    // The kernel queues one connection more than the backlog.
    condition: 'sysinfo_tcp_listen_queue_length > sysinfo_tcp_listen_queue_limit',
    for: '5m',
    summary: 'A server does not accept its connections',
    subject: 'port',
    detail: 'has a full TCP accept queue, so new connections are dropped.',
  },
  {
    name: 'SysinfoBondDegraded',
    severity: 'warning',
    condition: fromAgents('node_bonding_slaves - node_bonding_active > 0'),
    for: '5m',
    summary: 'A bond has lost a link',
    subject: 'master',
    detail: 'has lost {{ $value }} of its links.',
  },
  {
    name: 'SysinfoNetworkErrors',
    severity: 'warning',
    condition: fromAgents(`${errorShare('receive')} > 0.01 or ${errorShare('transmit')} > 0.01`),
    for: '30m',
    summary: 'An interface has packet errors',
    subject: 'device',
    detail: `has errors on ${PERCENT} of its packets.`,
  },
  {
    name: 'SysinfoNetworkFlapping',
    severity: 'warning',
    condition: fromAgents(`increase(node_network_carrier_changes_total{${NETWORK_CARDS}}[15m]) > 5`),
    for: '5m',
    summary: 'A network link keeps going down and up',
    subject: 'device',
    detail: 'has gone down or up over 5 times in 15 minutes.',
  },
];
