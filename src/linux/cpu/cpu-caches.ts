import type { CacheKind, CacheType } from '../../facts/cpu.js';
import { groupBy } from '../../facts/group-by.js';
import type { Host } from '../../host/host.js';
import { binaryFactor } from '../parse/attribute-table.js';
import { attributes, listNumbered, readNumber } from '../parse/attributes.js';
import type { Cpuinfo } from './cpuinfo.js';
import { readSiblings, type CpuPlace } from './cpus.js';
import { decimal } from '../parse/values.js';

type Geometry = Omit<CacheKind, 'cpus' | 'instances'>;

interface Cache {
  /** The lowest CPU that shares it. */
  readonly instance: number;
  readonly geometry: Geometry;
}

/** One CPU's view of one cache. */
interface CacheView extends Cache {
  readonly cpu: number;
}

function cacheType(text: string | undefined): CacheType | undefined {
  return (['data', 'instruction', 'unified'] as const).find((type) => type === text?.toLowerCase());
}

/** Firmware that does not know a figure leaves it 0. */
function positive(text: string | undefined): number | undefined {
  return decimal(text) || undefined;
}

function cacheSize(text: string | undefined): number | undefined {
  const [, amount, unit = ''] = /^([1-9]\d{0,19})([KMG]?)$/.exec(text ?? '') ?? [];
  return amount === undefined ? undefined : Number(amount) * binaryFactor(unit);
}

const cacheAttributes = attributes({
  level: ['level', positive],
  type: ['type', cacheType],
  sizeBytes: ['size', cacheSize],
  lineBytes: ['coherency_line_size', positive],
  ways: ['ways_of_associativity', positive],
  sets: ['number_of_sets', positive],
});

export async function scanCacheKinds(host: Host, online: readonly CpuPlace[], cpuinfo: Cpuinfo): Promise<CacheKind[]> {
  const views: CacheView[] = [];
  const known = new Map<string, Cache>();
  for (const place of online) {
    const described = readCacheFolder(host, place, known);
    views.push(...(described.length > 0 ? described : readSparcCaches(host, place)));
    await host.pause();
  }
  const kinds = [...groupBy(views, ({ geometry }) => JSON.stringify(geometry)).values()].map((group) => ({
    ...group[0].geometry,
    cpus: [...new Set(group.map(({ cpu }) => cpu))],
    instances: new Set(group.map(({ instance }) => instance)).size,
  }));
  const hidden = s390Caches(cpuinfo)
    .filter(({ level, type }) => !kinds.some((kind) => kind.level === level && kind.type === type))
    .map((geometry) => ({ ...geometry, cpus: online.map(({ cpu }) => cpu), instances: undefined }));
  return [...kinds, ...hidden].sort((a, b) => a.level - b.level || (a.type < b.type ? -1 : Number(a.type > b.type)));
}

/** A cache is read from the first CPU that has it, and entered in `known` for the others. */
function readCacheFolder(host: Host, { cpu, folder }: CpuPlace, known: Map<string, Cache>): CacheView[] {
  const entries = listNumbered(host, `${folder}/cache`, 'index');
  return entries.flatMap(({ name, path }) => {
    // Mixed cores with unequal numbers of caches have the same cache under different names.
    const keyFor = (sharer: number): string => `${sharer} ${name} of ${entries.length}`;
    const shared = known.get(keyFor(cpu));
    if (shared !== undefined) return { cpu, ...shared };
    const { level, type, ...rest } = cacheAttributes.read(host, path);
    if (level === undefined || type === undefined) return [];
    const sharers = readSiblings(host, `${path}/shared_cpu_list`, `${path}/shared_cpu_map`) ?? [];
    const cache = { instance: sharers[0] ?? cpu, geometry: { level, type, ...rest } };
    for (const sharer of sharers) known.set(keyFor(sharer), cache);
    return { cpu, ...cache };
  });
}

const SPARC_CACHES = [
  { file: 'l1_dcache', level: 1, type: 'data' },
  { file: 'l1_icache', level: 1, type: 'instruction' },
  { file: 'l2_cache', level: 2, type: 'unified' },
] as const;

/** SPARC has plain files in the CPU's folder. They say nothing of sharing, but the threads of a core share all three. */
function readSparcCaches(host: Host, { cpu, folder }: CpuPlace): CacheView[] {
  return SPARC_CACHES.flatMap(({ file, level, type }) => {
    const sizeBytes = readNumber(host, `${folder}/${file}_size`);
    if (sizeBytes === undefined || sizeBytes === 0) return [];
    const lineBytes = readNumber(host, `${folder}/${file}_line_size`);
    const threads = readSiblings(host, `${folder}/topology/thread_siblings_list`, `${folder}/topology/thread_siblings`);
    const geometry = { level, type, sizeBytes, lineBytes, ways: undefined, sets: undefined };
    return [{ cpu, instance: threads?.[0] ?? cpu, geometry }];
  });
}

/** s390 lists its shared caches only in /proc/cpuinfo, and a guest cannot know how many of them there are. */
function s390Caches({ machine }: Cpuinfo): Geometry[] {
  return [...machine].flatMap(([key, line]) => {
    if (!/^cache\d+$/.test(key)) return [];
    const field = (name: string): string | undefined => new RegExp(`\\b${name}=(\\w+)`).exec(line)?.[1];
    const [level, type] = [positive(field('level')), cacheType(field('type'))];
    if (level === undefined || type === undefined) return [];
    const [lineBytes, ways] = [positive(field('line_size')), positive(field('associativity'))];
    return [{ level, type, sizeBytes: cacheSize(field('size')), lineBytes, ways, sets: undefined }];
  });
}
