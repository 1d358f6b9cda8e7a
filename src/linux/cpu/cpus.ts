// /sys/devices/system/cpu: which CPUs there are, and their state.
import type { Host } from '../../host/host.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { listNumbered, readAttribute, readNumber, readText } from '../parse/attributes.js';
import { parseCpuList, parseCpuMask } from './cpu-list.js';

export const CPU_FOLDER = '/sys/devices/system/cpu';

export function readCpuSet(
  host: Host,
  name: 'online' | 'present' | 'possible' | 'isolated' | 'nohz_full',
): number[] | undefined {
  return readAttribute(host, `${CPU_FOLDER}/${name}`, parseCpuList);
}

/** From the list file where there is one; old kernels have only the mask. */
export function readSiblings(host: Host, listPath: string, maskPath: string): number[] | undefined {
  const listed = readAttribute(host, listPath, parseCpuList);
  return listed !== undefined && listed.length > 0 ? listed : readAttribute(host, maskPath, parseCpuMask);
}

function readOnlineList(host: Host): string | undefined {
  return host.read(`${CPU_FOLDER}/online`);
}

/** Cached until a CPU comes or goes. Other device events would have hundreds of CPUs read again for nothing. */
export function cpuInventory<Facts>(
  host: Host,
  read: (host: Host) => Facts,
  maxAgeMillis = INVENTORY_REFRESH_MILLIS,
): Facts {
  return host.inventory(read, { maxAgeMillis, version: host.shared(readOnlineList) });
}

export interface CpuPlace {
  readonly cpu: number;
  readonly folder: string;
  /** In the kernel's list. In a container, lxcfs shortens that to the CPUs that the container may use. */
  readonly isOnline: boolean;
  /** By its own word. */
  readonly isRunning: boolean;
  readonly canGoOffline: boolean;
  /** The kernel's own ids. A core's is unique only within its package. */
  readonly packageId: number | undefined;
  readonly coreId: number | undefined;
  readonly countsThrottles: boolean;
}

export function readCpuPlaces(host: Host): readonly CpuPlace[] {
  return cpuInventory(host, scanCpuPlaces);
}

function scanCpuPlaces(host: Host): CpuPlace[] {
  const online = new Set(readCpuSet(host, 'online'));
  return listNumbered(host, CPU_FOLDER, 'cpu').map(({ number: cpu, path: folder }) => {
    const ownState = readText(host, `${folder}/online`);
    return {
      cpu,
      folder,
      isOnline: online.size > 0 ? online.has(cpu) : ownState !== '0',
      isRunning: ownState === undefined ? cpu === 0 || online.size === 0 || online.has(cpu) : ownState !== '0',
      canGoOffline: ownState !== undefined,
      packageId: readNumber(host, `${folder}/topology/physical_package_id`),
      coreId: readNumber(host, `${folder}/topology/core_id`),
      countsThrottles: host.exists(`${folder}/thermal_throttle`),
    };
  });
}

export interface ThrottleCount {
  readonly packageId: number | undefined;
  readonly coreId: number | undefined;
  readonly count: number | undefined;
}

/** Every thread repeats its core's and its package's count, so one thread of each is read. */
export function readThrottleCounts(host: Host, scope: 'core' | 'package'): ThrottleCount[] {
  const counts = new Map<string, ThrottleCount>();
  for (const { folder, packageId, coreId, countsThrottles } of readCpuPlaces(host)) {
    if (!countsThrottles || packageId === undefined || coreId === undefined) continue;
    const key = scope === 'core' ? `${packageId} ${coreId}` : String(packageId);
    if (counts.get(key)?.count !== undefined) continue;
    counts.set(key, {
      packageId,
      coreId,
      count: readNumber(host, `${folder}/thermal_throttle/${scope}_throttle_count`),
    });
  }
  return [...counts.values()];
}
