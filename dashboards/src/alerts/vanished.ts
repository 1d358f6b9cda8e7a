// Hardware that was there within the last day and is not now. Devices are counted, because a reboot can rename them.
import { fromAgents, perHost } from '../promql.js';
import { NETWORK_CARDS, type Alert } from './alert.js';

/** Drives, and not zram, zvols or network block devices, which come and go by design. */
const DRIVES = 'sysinfo_block_device_info{kind="disk", removable!="1", device=~"(sd|vd|xvd|hd|nvme|mmcblk|dasd).+"}';

/** What is plugged into USB is meant to be pulled out. Many USB disks do not call themselves removable. */
const USB_DISKS = 'node_disk_info{path=~".*-usb.*"}';
const USB_PORTS = 'node_network_up{device=~"(en|wl)(x.+|.+u[0-9].*)"}';

/** Those in a host's latest reading. After a reboot, pushed series linger for 5 minutes beside their new names. */
function newest(series: string): string {
  const time = `timestamp(${series})`;
  return `${time} == on (job, instance) group_left () ${perHost('max', time)}`;
}

const unlessResizable = (query: string): string =>
  `${fromAgents(query)} unless on (job, instance) sysinfo_site_info{resizable="true"}`;

/** How many devices are gone. It asks the collector's health, so that a failed reading is not taken for a loss. */
function devicesLost(series: string, collector: string, except?: string): string {
  const devices =
    except === undefined ? newest(series) : `${newest(series)} unless on (job, instance, device) ${except}`;
  const count = `count by (job, instance) (${perHost('group', devices, 'device')})`;
  const isRead = `max without (collector) (node_scrape_collector_success{collector="${collector}"} == 1)`;
  const lost = `max_over_time((${count})[1d:5m]) - (${count} or 0 * ${perHost('group', isRead)}) > 0`;
  return unlessResizable(`(${lost}) * on (job, instance) group_right () ${isRead}`);
}

function fallIn(gauge: string): string {
  return `${perHost('max', `max_over_time(${gauge}[1d])`)} - on (job, instance) group_right () ${gauge}`;
}

export const vanishedAlerts: readonly Alert[] = [
  {
    name: 'SysinfoDiskVanished',
    severity: 'warning',
    condition: devicesLost(DRIVES, 'block_devices', USB_DISKS),
    for: '10m',
    summary: 'A disk has vanished',
    detail: 'has lost {{ $value }} of its disks.',
  },
  {
    name: 'SysinfoRaidVanished',
    severity: 'warning',
    condition: devicesLost('node_md_disks_required', 'mdadm'),
    for: '10m',
    summary: 'A RAID array has vanished',
    detail: 'has lost {{ $value }} of its RAID arrays.',
  },
  {
    name: 'SysinfoNetworkCardVanished',
    severity: 'warning',
    condition: devicesLost(`node_network_up{${NETWORK_CARDS}}`, 'netclass', USB_PORTS),
    for: '10m',
    summary: 'A network card has vanished',
    detail: 'has lost {{ $value }} of its network ports.',
  },
  {
    name: 'SysinfoCpuVanished',
    severity: 'warning',
    condition: unlessResizable(`${fallIn('sysinfo_cpu_threads')} > 0`),
    for: '10m',
    summary: 'A CPU has vanished',
    detail: 'has lost {{ $value }} of its CPUs.',
  },
  {
    name: 'SysinfoMemoryVanished',
    severity: 'warning',
    // Another kernel, or a reserve for crash dumps, moves the total a little.
    condition: unlessResizable(`${fallIn('node_memory_MemTotal_bytes')} > 2^29 > 0.01 * node_memory_MemTotal_bytes`),
    for: '10m',
    summary: 'Memory has vanished',
    detail: 'has lost {{ $value | humanize1024 }}B of memory.',
  },
];
