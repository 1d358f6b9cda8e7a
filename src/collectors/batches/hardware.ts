import type { Collector } from '../../metrics/collector.js';
import { cpufreq } from '../cpufreq.js';
import { tcpstat } from '../tcpstat.js';
import { udpQueues } from '../udp-queues.js';

export const hardwareBatch: readonly Collector[] = [cpufreq, tcpstat, udpQueues];
