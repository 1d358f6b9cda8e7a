import { expect, test } from 'vitest';
import { arp } from '../../src/collectors/net/arp.js';
import { bonding } from '../../src/collectors/net/bonding.js';
import { conntrack } from '../../src/collectors/net/conntrack.js';
import { cpuVulnerabilities } from '../../src/collectors/cpu/cpu-vulnerabilities.js';
import { cpufreq } from '../../src/collectors/cpu/cpufreq.js';
import { edac } from '../../src/collectors/memory/edac.js';
import { hwmon } from '../../src/collectors/hardware/hwmon.js';
import { interrupts } from '../../src/collectors/cpu/interrupts.js';
import { ipvs } from '../../src/collectors/net/ipvs.js';
import { kernelHung } from '../../src/collectors/kernel/kernel-hung.js';
import { powerSupplyClass } from '../../src/collectors/hardware/powersupplyclass.js';
import { rapl } from '../../src/collectors/hardware/rapl.js';
import { schedstat } from '../../src/collectors/cpu/schedstat.js';
import { softnet } from '../../src/collectors/net/softnet.js';
import { tcpstat } from '../../src/collectors/net/tcpstat.js';
import { thermalZone } from '../../src/collectors/hardware/thermal-zone.js';
import { udpQueues } from '../../src/collectors/net/udp-queues.js';
import { watchdog } from '../../src/collectors/hardware/watchdog.js';
import { collect } from '../support/collect.js';

/** Each collector, and a file that it reads. */
const SOURCES = [
  [arp, '/proc/net/arp'],
  [bonding, '/sys/class/net/bonding_masters'],
  [conntrack, '/proc/net/stat/nf_conntrack'],
  [cpufreq, '/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq'],
  [cpuVulnerabilities, '/sys/devices/system/cpu/vulnerabilities/mds'],
  [edac, '/sys/devices/system/edac/mc/mc0/ce_count'],
  [hwmon, '/sys/class/hwmon/hwmon0/temp1_input'],
  [interrupts, '/proc/interrupts'],
  [ipvs, '/proc/net/ip_vs_stats'],
  [kernelHung, '/proc/sys/kernel/hung_task_detect_count'],
  [powerSupplyClass, '/sys/class/power_supply/BAT0/capacity'],
  [rapl, '/sys/class/powercap/intel-rapl:0/name'],
  [schedstat, '/proc/schedstat'],
  [softnet, '/proc/net/softnet_stat'],
  [thermalZone, '/sys/class/thermal/thermal_zone0/temp'],
] as const;

const QUIET = { series: {}, success: true, errorCount: 0, omittedCount: 0, logs: [] };

test.each([...SOURCES.map(([collector]) => collector), tcpstat, udpQueues, watchdog])(
  '$name is quiet on a host without its source',
  async (collector) => expect(await collect(collector, {})).toEqual(QUIET),
);

test.each(SOURCES.map(([collector, path]) => ({ collector, path })))(
  'an empty $path gives no series',
  async ({ collector, path }) => expect(await collect(collector, { [path]: '' })).toEqual(QUIET),
);
