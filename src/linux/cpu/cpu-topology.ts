import type { CpuTopology } from '../../facts/cpu.js';
import type { Host } from '../../host/host.js';
import { scanCacheKinds } from './cpu-caches.js';
import { cpuModels } from './cpu-models.js';
import { cpuinfoField, readCpuinfo } from './cpuinfo.js';
import { readCpuPlaces, readCpuSet, readSiblings, cpuInventory, type CpuPlace } from './cpus.js';
import { groupBy } from '../../facts/group-by.js';
import { portableCpus } from '../../host/portable.js';

/** The layout takes some twenty files for each CPU, and with the same CPUs online only a migration changes it. */
const LAYOUT_REFRESH_MILLIS = 3_600_000;

type Layout = Pick<CpuTopology, 'cores' | 'sockets' | 'caches'>;

export async function readCpuTopology(host: Host): Promise<CpuTopology> {
  if (host.platform !== 'linux') return standInCpuTopology(host);
  const layout = await cpuInventory(host, scanLayout, LAYOUT_REFRESH_MILLIS);
  const { threads, models, isMixedArmChip } = cpuInventory(host, describeCpus);
  // Before Linux 6.0, ARM reports each cluster of a chip with mixed cores as a package. Such a chip is never one of two.
  return { ...layout, threads, sockets: isMixedArmChip ? 1 : layout.sockets, models };
}

function describeCpus(host: Host): Pick<CpuTopology, 'threads' | 'models'> & { isMixedArmChip: boolean } {
  const cpuinfo = readCpuinfo(host);
  const online = readOnlinePlaces(host);
  const listed = [readCpuSet(host, 'online') ?? [], online.map(({ cpu }) => cpu), [...cpuinfo.processors.keys()]];
  const cpus = listed.find(({ length }) => length > 0) ?? [];
  const models = cpuModels(cpuinfo, cpus);
  const isMixedArmChip =
    new Set(models.map(({ name }) => name)).size > 1 && cpuinfoField(cpuinfo, cpus[0] ?? 0, 'cpu part') !== undefined;
  return { threads: cpus.length || undefined, models, isMixedArmChip };
}

async function scanLayout(host: Host): Promise<Layout> {
  const online = readOnlinePlaces(host);
  return {
    cores: await countGroups(host, online, 'thread_siblings'),
    sockets: await countGroups(host, online, 'core_siblings'),
    caches: await scanCacheKinds(host, online, readCpuinfo(host)),
  };
}

function readOnlinePlaces(host: Host): CpuPlace[] {
  return readCpuPlaces(host).filter(({ isOnline }) => isOnline);
}

/** Counts the distinct sets of siblings. Ids would not do: POWER and SPARC give -1, and s390 repeats them in each book. */
async function countGroups(host: Host, online: readonly CpuPlace[], file: string): Promise<number | undefined> {
  const [grouped, lowestSiblings] = [new Set<number>(), new Set<number>()];
  for (const { cpu, folder } of online) {
    if (grouped.has(cpu)) continue;
    const siblings = readSiblings(host, `${folder}/topology/${file}_list`, `${folder}/topology/${file}`) ?? [];
    for (const sibling of siblings) grouped.add(sibling);
    if (siblings[0] !== undefined) lowestSiblings.add(siblings[0]);
    await host.pause();
  }
  return lowestSiblings.size || undefined;
}

/** Off Linux, from what Node.js knows. */
function standInCpuTopology(host: Host): CpuTopology {
  const cpus = portableCpus(host.platform).map(({ model }, cpu) => ({ model, cpu }));
  const models = [...groupBy(cpus, ({ model }) => model)]
    .filter(([name]) => name !== undefined)
    .map(([name, members]) => {
      const unknown = { vendor: undefined, family: undefined, stepping: undefined, microcode: undefined };
      return { ...unknown, name, cpus: members.map(({ cpu }) => cpu) };
    });
  return { threads: cpus.length || undefined, cores: undefined, sockets: undefined, models, caches: [] };
}
