import type { CpuTopology } from '../facts/cpu.js';
import type { Host } from '../host/host.js';
import { readCacheKinds } from './cpu-caches.js';
import { cpuModels } from './cpu-models.js';
import { cpuinfoField, readCpuinfo } from './cpuinfo.js';
import { readCpuPlaces, readCpuSet, readSiblings, whileCpusUnchanged, type CpuPlace } from './cpus.js';
import { standInCpuTopology } from './stand-ins.js';

export function readCpuTopology(host: Host): CpuTopology {
  if (host.platform !== 'linux') return standInCpuTopology(host);
  return whileCpusUnchanged(host, scanCpuTopology);
}

function scanCpuTopology(host: Host): CpuTopology {
  const cpuinfo = readCpuinfo(host);
  const online = readCpuPlaces(host).filter(({ isOnline }) => isOnline);
  const listed = [readCpuSet(host, 'online') ?? [], online.map(({ cpu }) => cpu), [...cpuinfo.processors.keys()]];
  const cpus = listed.find(({ length }) => length > 0) ?? [];
  const models = cpuModels(cpuinfo, cpus);
  // Before Linux 6.0, ARM reports each cluster of a chip with mixed cores as a package. Such a chip is never one of two.
  const isMixedArmChip =
    new Set(models.map(({ name }) => name)).size > 1 && cpuinfoField(cpuinfo, cpus[0] ?? 0, 'cpu part') !== undefined;
  return {
    threads: cpus.length > 0 ? cpus.length : undefined,
    cores: countGroups(host, online, 'thread_siblings'),
    sockets: isMixedArmChip ? 1 : countGroups(host, online, 'core_siblings'),
    models,
    caches: readCacheKinds(host, online, cpuinfo),
  };
}

/** Counts the distinct sets of siblings. Ids would not do: POWER and SPARC give -1, and s390 repeats them in each book. */
function countGroups(host: Host, online: readonly CpuPlace[], file: string): number | undefined {
  const lowestSiblings = online.flatMap(({ folder }) => {
    return readSiblings(host, `${folder}/topology/${file}_list`, `${folder}/topology/${file}`)?.[0] ?? [];
  });
  return lowestSiblings.length > 0 ? new Set(lowestSiblings).size : undefined;
}
