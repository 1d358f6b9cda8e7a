import type { Collector } from '../../metrics/collector.js';
import { arp } from '../arp.js';
import { bonding } from '../bonding.js';
import { conntrack } from '../conntrack.js';
import { cpuVulnerabilities } from '../cpu-vulnerabilities.js';
import { cpufreq } from '../cpufreq.js';
import { edac } from '../edac.js';
import { hwmon } from '../hwmon.js';
import { interrupts } from '../interrupts.js';
import { ipvs } from '../ipvs.js';
import { kernelHung } from '../kernel-hung.js';
import { powerSupplyClass } from '../powersupplyclass.js';
import { rapl } from '../rapl.js';
import { schedstat } from '../schedstat.js';
import { selinux } from '../selinux.js';
import { softnet } from '../softnet.js';
import { tcpstat } from '../tcpstat.js';
import { thermalZone } from '../thermal-zone.js';
import { timex } from '../timex.js';
import { udpQueues } from '../udp-queues.js';
import { watchdog } from '../watchdog.js';

export const hardwareBatch: readonly Collector[] = [
  arp,
  bonding,
  conntrack,
  cpuVulnerabilities,
  cpufreq,
  edac,
  hwmon,
  interrupts,
  ipvs,
  kernelHung,
  powerSupplyClass,
  rapl,
  schedstat,
  selinux,
  softnet,
  tcpstat,
  thermalZone,
  timex,
  udpQueues,
  watchdog,
];
