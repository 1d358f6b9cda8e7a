// One small server on which every collector has something to report. A new collector adds its files here.
import { collectors } from '../../src/collectors/index.js';
import { CPUS } from './sample-host/cpus.js';
import { DISKS } from './sample-host/disks.js';
import { FILESYSTEMS } from './sample-host/filesystems.js';
import { HARDWARE } from './sample-host/hardware.js';
import { KERNEL } from './sample-host/kernel.js';
import { MEMORY } from './sample-host/memory.js';
import { NETWORK } from './sample-host/network.js';
import { SOFTWARE } from './sample-host/software.js';
import { TROUBLE_SIGNS } from './sample-host/trouble-signs.js';
import { OPT_IN } from './sample-host/opt-in.js';
import { USER_FILES } from './sample-host/user-files.js';
import { WORKLOAD } from './sample-host/workload.js';
import { rootArguments, type Tree } from './tree.js';

export const sampleHost: Tree = {
  // First, because a process replaces its folder, and PID 1's also holds the mounts and the network.
  ...WORKLOAD,
  ...CPUS,
  ...MEMORY,
  ...KERNEL,
  ...DISKS,
  ...FILESYSTEMS,
  ...NETWORK,
  ...HARDWARE,
  ...SOFTWARE,
  ...USER_FILES,
  ...OPT_IN,
  ...TROUBLE_SIGNS,
};

/** These read no file, and so are quiet on a tree. They are tested in namespaces and in the guest. */
export const NEEDS_LIVE_KERNEL = [
  'ethtool',
  'logind',
  'network_route',
  'perf',
  'qdisc',
  'systemd',
  'tcp_listeners',
  'wifi',
];

/** The flags that point the agent at the sample host in `root`, and switch on every collector and its extras. */
export function sampleArguments(root: string): string[] {
  return [
    ...rootArguments(root),
    ...collectors.filter(({ optIn }) => optIn).map(({ name }) => `--collector.${name}`),
    '--collector.bcache.priorityStats',
    '--collector.cpu.info',
    `--collector.licenses.file=${root}/opt/flexlm/license.dat`,
    '--collector.netdev.address-info',
    '--collector.packages.include=^(openssl|bash|libc6)$',
    '--collector.pcidevice.names',
    `--collector.process_groups.config=${root}/etc/sysinfo-exporter/groups.yml`,
    '--collector.process_groups.smaps',
    '--collector.stat.softirq',
    '--collector.sysctl.include=net.ipv4.tcp_mem:min,pressure,max',
    '--collector.sysctl.include-info=net.ipv4.tcp_congestion_control',
    '--collector.sysctl_drift.expect=net.ipv4.ip_forward=1',
    '--collector.sysctl_drift.expect=vm.swappiness=10',
    '--collector.sysvipc.limits',
    `--collector.textfile.directory=${root}/var/lib/sysinfo-exporter/textfile`,
    '--site=rack=B12',
  ];
}
