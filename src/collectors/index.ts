import type { Collector } from '../metrics/collector.js';
import { addresses } from './net/addresses.js';
import { arp } from './net/arp.js';
import { bcache } from './block/bcache.js';
import { bcachefs } from './fs/bcachefs.js';
import { blockDevices } from './block/block-devices.js';
import { bonding } from './net/bonding.js';
import { btrfs } from './fs/btrfs.js';
import { buddyinfo } from './memory/buddyinfo.js';
import { cgroups } from './process/cgroups.js';
import { conntrack } from './net/conntrack.js';
import { cpu } from './cpu/cpu.js';
import { cpuPlacement } from './cpu/cpu-placement.js';
import { cpuTopology } from './cpu/cpu-topology.js';
import { cpuVulnerabilities } from './cpu/cpu-vulnerabilities.js';
import { cpufreq } from './cpu/cpufreq.js';
import { crashDump } from './kernel/crash-dump.js';
import { devices } from './hardware/devices.js';
import { diskstats } from './block/diskstats.js';
import { displays } from './hardware/displays.js';
import { dmi } from './hardware/dmi.js';
import { dmmultipath } from './block/dmmultipath.js';
import { drbd } from './block/drbd.js';
import { drm } from './hardware/drm.js';
import { edac } from './memory/edac.js';
import { entropy } from './kernel/entropy.js';
import { ethtool } from './net/ethtool.js';
import { ext4 } from './fs/ext4.js';
import { fibrechannel } from './block/fibrechannel.js';
import { fileLocks } from './fs/file-locks.js';
import { filefd } from './kernel/filefd.js';
import { filesystem } from './fs/filesystem.js';
import { fstab } from './fs/fstab.js';
import { hugepages } from './memory/hugepages.js';
import { hwmon } from './hardware/hwmon.js';
import { infiniband } from './net/infiniband.js';
import { inotify } from './process/inotify.js';
import { interrupts } from './cpu/interrupts.js';
import { ipvs } from './net/ipvs.js';
import { kernelHung } from './kernel/kernel-hung.js';
import { kernelModules } from './kernel/kernel-modules.js';
import { kernelSettings } from './kernel/kernel-settings.js';
import { kernelTables } from './kernel/kernel-tables.js';
import { kernelTaint } from './kernel/kernel-taint.js';
import { ksmd } from './memory/ksmd.js';
import { licences } from './system/licences.js';
import { lnstat } from './net/lnstat.js';
import { loadavg } from './cpu/loadavg.js';
import { logind } from './systemd/logind.js';
import { mdadm } from './block/mdadm.js';
import { meminfo } from './memory/meminfo.js';
import { meminfoNuma } from './memory/meminfo-numa.js';
import { memoryModules } from './memory/memory-modules.js';
import { mountstats } from './fs/mountstats.js';
import { netclass } from './net/netclass.js';
import { netdev } from './net/netdev.js';
import { netstat } from './net/netstat.js';
import { networkRoute } from './net/network-route.js';
import { nfs } from './fs/nfs.js';
import { nfsd } from './fs/nfsd.js';
import { nvme } from './block/nvme.js';
import { nvmeSubsystem } from './block/nvmesubsystem.js';
import { os } from './system/os.js';
import { packages } from './packages/packages.js';
import { pcidevice } from './hardware/pcidevice.js';
import { pcieAer } from './hardware/pcie-aer.js';
import { perf } from './cpu/perf.js';
import { platform } from './system/platform.js';
import { posixIpc } from './kernel/posix-ipc.js';
import { powerSupplyClass } from './hardware/powersupplyclass.js';
import { pressure } from './kernel/pressure.js';
import { printers } from './system/printers.js';
import { processGroups } from './process/process-groups.js';
import { processes } from './process/processes.js';
import { qdisc } from './net/qdisc.js';
import { rapl } from './hardware/rapl.js';
import { reclaim } from './memory/reclaim.js';
import { schedstat } from './cpu/schedstat.js';
import { scsi } from './block/scsi.js';
import { selinux } from './kernel/selinux.js';
import { services } from './process/services.js';
import { site } from './system/site.js';
import { slabinfo } from './memory/slabinfo.js';
import { sockstat } from './net/sockstat.js';
import { softirqs } from './cpu/softirqs.js';
import { softnet } from './net/softnet.js';
import { stat } from './cpu/stat.js';
import { swap } from './memory/swap.js';
import { sysconf } from './system/sysconf.js';
import { sysctl } from './kernel/sysctl.js';
import { sysctlDrift } from './kernel/sysctl-drift.js';
import { systemd } from './systemd/systemd.js';
import { sysvipc } from './kernel/sysvipc.js';
import { tapestats } from './block/tapestats.js';
import { tcpListeners } from './net/tcp-listeners.js';
import { tcpstat } from './net/tcpstat.js';
import { textfile } from './textfile/textfile.js';
import { thermalZone } from './hardware/thermal-zone.js';
import { time } from './system/time.js';
import { timex } from './system/timex.js';
import { udpQueues } from './net/udp-queues.js';
import { uname } from './system/uname.js';
import { vmstat } from './memory/vmstat.js';
import { volumes } from './block/volumes.js';
import { watchdog } from './hardware/watchdog.js';
import { watermarks } from './memory/watermarks.js';
import { wifi } from './net/wifi.js';
import { xfrm } from './net/xfrm.js';
import { xfs } from './fs/xfs.js';
import { zfs } from './fs/zfs.js';
import { zoneinfo } from './memory/zoneinfo.js';

export const collectors: readonly Collector[] = [
  addresses,
  arp,
  bcache,
  bcachefs,
  blockDevices,
  bonding,
  btrfs,
  buddyinfo,
  cgroups,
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
  drbd,
  drm,
  edac,
  entropy,
  ethtool,
  ext4,
  fibrechannel,
  fileLocks,
  filefd,
  filesystem,
  fstab,
  hugepages,
  hwmon,
  infiniband,
  inotify,
  interrupts,
  ipvs,
  kernelHung,
  kernelModules,
  kernelSettings,
  kernelTables,
  kernelTaint,
  ksmd,
  licences,
  lnstat,
  loadavg,
  logind,
  mdadm,
  meminfo,
  meminfoNuma,
  memoryModules,
  mountstats,
  netclass,
  netdev,
  netstat,
  networkRoute,
  nfs,
  nfsd,
  nvme,
  nvmeSubsystem,
  os,
  packages,
  pcidevice,
  pcieAer,
  perf,
  platform,
  posixIpc,
  powerSupplyClass,
  pressure,
  printers,
  processGroups,
  processes,
  qdisc,
  rapl,
  reclaim,
  schedstat,
  scsi,
  selinux,
  services,
  site,
  slabinfo,
  sockstat,
  softirqs,
  softnet,
  stat,
  swap,
  sysconf,
  sysctl,
  sysctlDrift,
  systemd,
  sysvipc,
  tapestats,
  tcpListeners,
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
  wifi,
  xfrm,
  xfs,
  zfs,
  zoneinfo,
];
