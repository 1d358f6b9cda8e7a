import type { CpuTopology } from '../facts/cpu.js';
import type { Host } from '../host/host.js';
import { readCacheKinds } from './cpu-caches.js';
import { cpuModels } from './cpu-models.js';
import { cpuinfoField, readCpuinfo } from './cpuinfo.js';
import { readCpuPlaces, readCpuSet, readSiblings, whileCpusUnchanged, type CpuPlace } from './cpus.js';
import { standInCpuTopology } from './stand-ins.js';

/** The layout takes some thirty files for each CPU, and with the same CPUs online only a migration changes it. */
const LAYOUT_REFRESH_MILLIS = 3_600_000;

export function readCpuTopology(host: Host): CpuTopology {
  if (host.platform !== 'linux') return standInCpuTopology(host);
  return whileCpusUnchanged(host, scanCpuTopology);
}

function scanCpuTopology(host: Host): CpuTopology {
  const cpuinfo = readCpuinfo(host);
  const online = readOnlinePlaces(host);
  const layout = whileCpusUnchanged(host, scanLayout, LAYOUT_REFRESH_MILLIS);
  const listed = [readCpuSet(host, 'online') ?? [], online.map(({ cpu }) => cpu), [...cpuinfo.processors.keys()]];
  const cpus = listed.find(({ length }) => length > 0) ?? [];
  const models = cpuModels(cpuinfo, cpus);
  // Before Linux 6.0, ARM reports each cluster of a chip with mixed cores as a package. Such a chip is never one of two.
  const isMixedArmChip =
    new Set(models.map(({ name }) => name)).size > 1 && cpuinfoField(cpuinfo, cpus[0] ?? 0, 'cpu part') !== undefined;
  return { ...layout, threads: cpus.length || undefined, sockets: isMixedArmChip ? 1 : layout.sockets, models };
}

function scanLayout(host: Host): Pick<CpuTopology, 'cores' | 'sockets' | 'caches'> {
  const online = readOnlinePlaces(host);
  return {
    cores: countGroups(host, online, 'thread_siblings'),
    sockets: countGroups(host, online, 'core_siblings'),
    caches: readCacheKinds(host, online, readCpuinfo(host)),
  };
}

function readOnlinePlaces(host: Host): CpuPlace[] {
  return readCpuPlaces(host).filter(({ isOnline }) => isOnline);
}

/** Counts the distinct sets of siblings. Ids would not do: POWER and SPARC give -1, and s390 repeats them in each book. */
function countGroups(host: Host, online: readonly CpuPlace[], file: string): number | undefined {
  const lowestSiblings = online.flatMap(({ folder }) => {
    return readSiblings(host, `${folder}/topology/${file}_list`, `${folder}/topology/${file}`)?.[0] ?? [];
  });
  return lowestSiblings.length > 0 ? new Set(lowestSiblings).size : undefined;
}
