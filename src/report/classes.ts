import { parseChoice } from '../config/values.js';
import type { ClassName } from './model.js';

/** In the order of a report. */
export const CLASS_SUMMARIES: Readonly<Record<ClassName, string>> = {
  general: 'Identity, firmware, operating system and boot time',
  memory: 'Every field of /proc/meminfo',
  numa: 'NUMA nodes, with their CPUs and memory',
  device: 'CPUs and their caches, memory modules, disks and the device tree',
  partition: 'Every partition, mounted or not',
  filesys: 'Mounted filesystems',
  netif: 'Network interfaces and their addresses',
  network: 'Default gateway, DNS and NIS',
  printer: 'Print queues',
  license: 'Licences, without their keys',
  siteinfo: "The operator's own keys and values",
  kernel: 'Kernel variables',
  sysconf: 'The values of sysconf(3)',
  software: 'Installed packages',
  process: 'Processes',
  socket: 'TCP and UDP sockets, with their peers',
};

export const CLASS_NAMES = Object.keys(CLASS_SUMMARIES) as readonly ClassName[];

const ON_REQUEST: readonly ClassName[] = ['kernel', 'sysconf', 'software', 'process', 'socket'];
export const DEFAULT_CLASSES = CLASS_NAMES.filter((name) => !ON_REQUEST.includes(name));

/** What `/report` and the SSP server may give. */
export const SERVED_CLASSES = CLASS_NAMES.filter((name) => name !== 'process' && name !== 'socket');

/** In any case. Some editions of SysInfo say `hardware` for `device`. */
export function normalClassName(text: string): string {
  const name = text.toLowerCase();
  return name === 'hardware' ? 'device' : name;
}

export function commaList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

/** `general,device` or `all`. */
export function parseClassList(text: string, known = CLASS_NAMES): ClassName[] {
  const names = commaList(text).map(normalClassName);
  if (names.length === 0) throw new Error('expected classes such as general,device');
  return names.flatMap((name) => (name === 'all' ? known : parseChoice(name, known)));
}
