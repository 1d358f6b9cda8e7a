// Page reclaim and compaction, from /proc/vmstat. Before Linux 4.8 scans and steals were counted for each zone and
// stalls for the host; since then it is the other way round.
import type { Host } from '../../host/host.js';
import { vmstatReader } from './vmstat.js';

/** Named one by one: a prefix would also match pgscan_direct_throttle, which counts something else. */
const ZONES = ['dma', 'dma32', 'normal', 'high', 'movable', 'device'];

/** pgscan_anon and pgscan_file divide the same pages another way, and are no reclaimers. */
const RECLAIMERS = ['kswapd', 'direct', 'khugepaged', 'proactive'] as const;

const RECLAIM_COUNTER = /^(?:pgscan|pgsteal|allocstall|compact_(?:stall|fail))/;

export interface ReclaimWork {
  readonly reclaimer: (typeof RECLAIMERS)[number];
  readonly scannedPages: number | undefined;
  readonly reclaimedPages: number | undefined;
}

export interface Reclaim {
  readonly work: readonly ReclaimWork[];
  readonly stalls: number | undefined;
  readonly compactionStalls: number | undefined;
  readonly compactionFailures: number | undefined;
}

/** Reads a counter that is either one line or a line for each zone. */
function overZones(name: string): (vmstat: ReadonlyMap<string, number>) => number | undefined {
  const zoneNames = ZONES.map((zone) => `${name}_${zone}`);
  return (vmstat) => {
    if (vmstat.has(name)) return vmstat.get(name);
    const counts = zoneNames.map((zoneName) => vmstat.get(zoneName)).filter((count) => count !== undefined);
    return counts.length === 0 ? undefined : counts.reduce((total, count) => total + count);
  };
}

const stalls = overZones('allocstall');
const counters = RECLAIMERS.map((reclaimer) => {
  return { reclaimer, scans: overZones(`pgscan_${reclaimer}`), steals: overZones(`pgsteal_${reclaimer}`) };
});

const readCounters = vmstatReader((name) => RECLAIM_COUNTER.test(name));

export function readReclaim(host: Host): Reclaim {
  const vmstat = new Map<string, number>();
  for (const { name, value } of readCounters(host)) vmstat.set(name, value);
  return {
    work: counters.map(({ reclaimer, scans, steals }) => {
      return { reclaimer, scannedPages: scans(vmstat), reclaimedPages: steals(vmstat) };
    }),
    stalls: stalls(vmstat),
    compactionStalls: vmstat.get('compact_stall'),
    compactionFailures: vmstat.get('compact_fail'),
  };
}
