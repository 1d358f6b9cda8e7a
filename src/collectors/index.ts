import type { Collector } from '../metrics/collector.js';
import { addresses } from './addresses.js';
import { arp } from './arp.js';
import { bcache } from './bcache.js';
import { bcachefs } from './bcachefs.js';
import { blockDevices } from './block-devices.js';
import { bonding } from './bonding.js';
import { btrfs } from './btrfs.js';
import { buddyinfo } from './buddyinfo.js';
import { conntrack } from './conntrack.js';
import { cpu } from './cpu.js';
import { cpuPlacement } from './cpu-placement.js';
import { cpuTopology } from './cpu-topology.js';
import { cpuVulnerabilities } from './cpu-vulnerabilities.js';
import { cpufreq } from './cpufreq.js';
import { crashDump } from './crash-dump.js';
import { devices } from './devices.js';
import { diskstats } from './diskstats.js';
import { displays } from './displays.js';
import { dmi } from './dmi.js';
import { dmmultipath } from './dmmultipath.js';
import { edac } from './edac.js';
import { entropy } from './entropy.js';
import { fibrechannel } from './fibrechannel.js';
import { fileLocks } from './file-locks.js';
import { filefd } from './filefd.js';
import { filesystem } from './filesystem.js';
import { hugepages } from './hugepages.js';
import { hwmon } from './hwmon.js';
import { infiniband } from './infiniband.js';
import { interrupts } from './interrupts.js';
import { ipvs } from './ipvs.js';
import { kernelHung } from './kernel-hung.js';
import { kernelModules } from './kernel-modules.js';
import { kernelSettings } from './kernel-settings.js';
import { kernelTables } from './kernel-tables.js';
import { kernelTaint } from './kernel-taint.js';
import { licences } from './licences.js';
import { loadavg } from './loadavg.js';
import { mdadm } from './mdadm.js';
import { meminfo } from './meminfo.js';
import { meminfoNuma } from './meminfo-numa.js';
import { memoryModules } from './memory-modules.js';
import { netclass } from './netclass.js';
import { netdev } from './netdev.js';
import { netstat } from './netstat.js';
import { nfs } from './nfs.js';
import { nfsd } from './nfsd.js';
import { nvme } from './nvme.js';
import { os } from './os.js';
import { packages } from './packages.js';
import { pcidevice } from './pcidevice.js';
import { platform } from './platform.js';
import { posixIpc } from './posix-ipc.js';
import { powerSupplyClass } from './powersupplyclass.js';
import { pressure } from './pressure.js';
import { printers } from './printers.js';
import { processGroups } from './process-groups.js';
import { processes } from './processes.js';
import { rapl } from './rapl.js';
import { reclaim } from './reclaim.js';
import { schedstat } from './schedstat.js';
import { selinux } from './selinux.js';
import { services } from './services.js';
import { site } from './site.js';
import { sockstat } from './sockstat.js';
import { softnet } from './softnet.js';
import { stat } from './stat.js';
import { swap } from './swap.js';
import { sysconf } from './sysconf.js';
import { sysctl } from './sysctl.js';
import { sysctlDrift } from './sysctl-drift.js';
import { sysvipc } from './sysvipc.js';
import { tapestats } from './tapestats.js';
import { tcpstat } from './tcpstat.js';
import { textfile } from './textfile.js';
import { thermalZone } from './thermal-zone.js';
import { time } from './time.js';
import { timex } from './timex.js';
import { udpQueues } from './udp-queues.js';
import { uname } from './uname.js';
import { vmstat } from './vmstat.js';
import { volumes } from './volumes.js';
import { watchdog } from './watchdog.js';
import { watermarks } from './watermarks.js';
import { xfs } from './xfs.js';
import { zfs } from './zfs.js';

export const collectors: readonly Collector[] = [
  addresses,
  arp,
  bcache,
  bcachefs,
  blockDevices,
  bonding,
  btrfs,
  buddyinfo,
  conntrack,
  cpu,
  cpuPlacement,
  cpuTopology,
  cpuVulnerabilities,
  cpufreq,
  crashDump,
  devices,
  diskstats,
  displays,
  dmi,
  dmmultipath,
  edac,
  entropy,
  fibrechannel,
  fileLocks,
  filefd,
  filesystem,
  hugepages,
  hwmon,
  infiniband,
  interrupts,
  ipvs,
  kernelHung,
  kernelModules,
  kernelSettings,
  kernelTables,
  kernelTaint,
  licences,
  loadavg,
  mdadm,
  meminfo,
  meminfoNuma,
  memoryModules,
  netclass,
  netdev,
  netstat,
  nfs,
  nfsd,
  nvme,
  os,
  packages,
  pcidevice,
  platform,
  posixIpc,
  powerSupplyClass,
  pressure,
  printers,
  processGroups,
  processes,
  rapl,
  reclaim,
  schedstat,
  selinux,
  services,
  site,
  sockstat,
  softnet,
  stat,
  swap,
  sysconf,
  sysctl,
  sysctlDrift,
  sysvipc,
  tapestats,
  tcpstat,
  textfile,
  thermalZone,
  time,
  timex,
  udpQueues,
  uname,
  vmstat,
  volumes,
  watchdog,
  watermarks,
  xfs,
  zfs,
];
