// /sys/fs/xfs/DEVICE/stats/stats, in the order of the kernel's struct __xfsstats.
import type { Fault, Host } from '../../host/host.js';
import { namedNumbers, parseNumberRows } from '../parse/number-rows.js';

const xfsNumbers = namedNumbers({
  extent_alloc: ['extentsAllocated', 'blocksAllocated', 'extentsFreed', 'blocksFreed'],
  abt: ['allocationLookups', 'allocationCompares', 'allocationInserts', 'allocationDeletes'],
  blk_map: ['readMaps', 'writeMaps', 'unmaps', 'listInserts', 'listDeletes', 'listLookups', 'listCompares'],
  bmbt: ['mapLookups', 'mapCompares', 'mapInserts', 'mapDeletes'],
  dir: ['nameLookups', 'namesCreated', 'namesRemoved', 'listings'],
  ig: [
    'inodeAttempts',
    'inodeHits',
    'inodesRecycled',
    'inodeMisses',
    'inodeDuplicates',
    'inodesReclaimed',
    'inodeChanges',
  ],
  rw: ['writeCalls', 'readCalls'],
  vnodes: [
    'vnodesActive',
    'vnodeAllocations',
    'vnodeGets',
    'vnodeHolds',
    'vnodeReleases',
    'vnodeReclaims',
    'vnodeRemovals',
  ],
});

export type XfsStats = ReturnType<typeof xfsNumbers>;

function parseXfsStats(text: string, fault: Fault): XfsStats {
  // Newer kernels have a row whose key is two words: `gc xpc 0`.
  return xfsNumbers(parseNumberRows(text.replace(/^(\w+) (?=[a-z])/gm, '$1_'), fault));
}

/** The folders beside the devices' own hold totals and settings. */
const NOT_DEVICES = new Set(['stats', 'debug', 'extra']);

export function listXfsDevices(host: Host): string[] {
  return host.list('/sys/fs/xfs').filter((entry) => !NOT_DEVICES.has(entry));
}

/** The kernel adds up every CPU's counts for each read. */
export function readXfsStats(host: Host, device: string): XfsStats | undefined {
  return host.parse(`/sys/fs/xfs/${device}/stats/stats`, parseXfsStats);
}
