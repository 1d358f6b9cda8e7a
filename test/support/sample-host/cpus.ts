// Two sockets of one core with two threads.
import { BOOT_TIME_SECONDS } from '../fake-processes.js';
import { folder, lines, link, type Tree } from '../tree.js';
import { counts, merged } from './rows.js';

const CPU_FOLDER = '/sys/devices/system/cpu';
const NUMBERS = [0, 1, 2, 3];
const socketOf = (cpu: number) => Math.floor(cpu / 2);
const hexRow = (...values: number[]) => values.map((value) => value.toString(16).padStart(8, '0')).join(' ');

const cache = (index: number, level: number, type: string, kibibytes: number, shared: string) =>
  folder(`cache/index${index}`, {
    level,
    type,
    size: `${kibibytes}K`,
    coherency_line_size: 64,
    ways_of_associativity: 8,
    number_of_sets: kibibytes * 2,
    shared_cpu_list: shared,
  });

function cpuFiles(cpu: number): Tree {
  const siblings = ['0-1', '2-3'][socketOf(cpu)] ?? '';
  return {
    ...folder(`${CPU_FOLDER}/cpu${cpu}`, {
      ...(cpu > 0 && { online: 1 }),
      'topology/physical_package_id': socketOf(cpu),
      'topology/core_id': 0,
      'topology/thread_siblings_list': siblings,
      'topology/core_siblings_list': siblings,
      'thermal_throttle/core_throttle_count': 3,
      'thermal_throttle/package_throttle_count': 5,
      cpufreq: link(`../cpufreq/policy${socketOf(cpu) * 2}`),
      ...cache(0, 1, 'Data', 32, siblings),
      ...cache(1, 2, 'Unified', 1024, siblings),
    }),
    ...folder(`${CPU_FOLDER}/cpufreq/policy${socketOf(cpu) * 2}`, {
      cpuinfo_min_freq: 800_000,
      cpuinfo_max_freq: 3_200_000,
      scaling_min_freq: 1_000_000,
      scaling_max_freq: 3_000_000,
      scaling_cur_freq: 2_400_000,
      scaling_governor: 'powersave',
      scaling_available_governors: 'performance powersave',
    }),
  };
}

const paragraph = (cpu: number) =>
  lines(
    `processor\t: ${cpu}`,
    'vendor_id\t: GenuineIntel',
    'cpu family\t: 6',
    'model\t\t: 85',
    'model name\t: Intel(R) Xeon(R) Silver 4210R CPU @ 2.40GHz',
    'stepping\t: 7',
    'microcode\t: 0x5003604',
    'cpu MHz\t\t: 2400.125',
    'cache size\t: 1024 KB',
    `physical id\t: ${socketOf(cpu)}`,
    'core id\t\t: 0',
    'flags\t\t: fpu cx8 cmov mmx fxsr sse sse2 syscall lm pni ssse3 cx16 sse4_1 sse4_2 popcnt aes lahf_lm',
    'bugs\t\t: spectre_v1 spectre_v2',
    'address sizes\t: 46 bits physical, 48 bits virtual',
    '',
  );

export const CPUS: Tree = {
  ...merged(NUMBERS.map(cpuFiles)),
  ...folder(CPU_FOLDER, {
    possible: '0-7',
    present: '0-3',
    online: '0-3',
    isolated: '3',
    'vulnerabilities/meltdown': 'Not affected',
    'vulnerabilities/spectre_v2': 'Mitigation: Enhanced / Automatic IBRS; IBPB: conditional',
  }),
  '/proc/cpuinfo': NUMBERS.map(paragraph).join(''),
  '/proc/loadavg': lines('1.25 0.85 0.61 2/214 18342'),
  '/proc/stat': lines(
    'cpu  480006 1200 160000 3600000 24000 1600 3200 400 800 40',
    ...NUMBERS.map((cpu) => `cpu${cpu} ${120_000 + cpu} 300 40000 900000 6000 400 800 100 200 10`),
    `intr 5123456 ${counts(24)}`,
    'ctxt 98765432',
    `btime ${BOOT_TIME_SECONDS}`,
    'processes 18342',
    'procs_running 2',
    'procs_blocked 1',
    `softirq 10045 ${counts(10, 1000)}`,
  ),
  '/proc/schedstat': lines(
    'version 15',
    'timestamp 4297512345',
    ...NUMBERS.flatMap((cpu) => [`cpu${cpu} 0 0 0 0 0 0 1600000000000 42000000000 991234`, `domain0 f ${counts(36)}`]),
  ),
  '/proc/interrupts': lines(
    '           CPU0       CPU1       CPU2       CPU3       ',
    '  8:          1          2          3          4   IO-APIC   8-edge      rtc0',
    ' 41:      91234       1200         17        530   PCI-MSI 524288-edge      eth0-rx-0',
    'LOC:    1203456    1198765    1187654    1176543   Local timer interrupts',
    'ERR:          0',
  ),
  '/proc/1/net/softnet_stat': lines(...NUMBERS.map((cpu) => hexRow(91_234, 2, 7, 0, 0, 0, 0, 0, 1, 30, 4, 5, cpu))),
  ...folder('/proc/pressure', {
    cpu: 'some avg10=1.20 avg60=0.90 avg300=0.55 total=81234567\nfull avg10=0.00 avg60=0.00 avg300=0.00 total=0',
    io: 'some avg10=0.30 avg60=0.21 avg300=0.12 total=41234567\nfull avg10=0.10 avg60=0.08 avg300=0.05 total=21234567',
    memory: 'some avg10=0.02 avg60=0.01 avg300=0.01 total=934567\nfull avg10=0.01 avg60=0.01 avg300=0.01 total=534567',
    irq: 'full avg10=0.04 avg60=0.03 avg300=0.02 total=7234567',
  }),
};
