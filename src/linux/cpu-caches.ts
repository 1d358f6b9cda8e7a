import type { CacheKind, CacheType } from '../facts/cpu.js';
import { groupBy } from '../facts/group-by.js';
import type { Host } from '../host/host.js';
import { binaryFactor } from './attribute-table.js';
import { attributes, listNumbered, readNumber } from './attributes.js';
import type { Cpuinfo } from './cpuinfo.js';
import { readSiblings, type CpuPlace } from './cpus.js';
import { decimal } from './values.js';

type Geometry = Omit<CacheKind, 'cpus' | 'instances'>;

/** One CPU's view of one cache. All CPUs that share the cache give the same `instance`. */
interface CacheView {
  readonly cpu: number;
  readonly instance: string;
  readonly geometry: Geometry;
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

export function readCacheKinds(host: Host, online: readonly CpuPlace[], cpuinfo: Cpuinfo): CacheKind[] {
  const views = online.flatMap((place) => {
    const described = readCacheFolder(host, place);
    return described.length > 0 ? described : readSparcCaches(host, place);
  });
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

function readCacheFolder(host: Host, { cpu, folder }: CpuPlace): CacheView[] {
  return listNumbered(host, `${folder}/cache`, 'index').flatMap(({ path }) => {
    const { level, type, ...rest } = cacheAttributes.read(host, path);
    if (level === undefined || type === undefined) return [];
    // The lowest CPU that shares a cache names it, in constant space however many do.
    const instance = String(readSiblings(host, `${path}/shared_cpu_list`, `${path}/shared_cpu_map`)?.[0] ?? cpu);
    return [{ cpu, instance, geometry: { level, type, ...rest } }];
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
    return [{ cpu, instance: String(threads?.[0] ?? cpu), geometry }];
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
